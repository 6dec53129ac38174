import { closeSync, constants, fsyncSync, openSync, statSync, writeFileSync } from 'node:fs';
import { reasonOf } from '../../common/problem.ts';
import { makePrivateDirectory, removeOwnFile, syncOwnDirectory } from '../../host/files/own-files.ts';
import type { RunEvent, RunStatus, Sink } from '../../report/events.ts';
import { BLOCK } from '../backups.ts';
import { type Header, JOURNAL_VERSION, journalDirectory, journalFile, journalledRuns, type Line } from './format.ts';

const MOST_JOURNALS = 1000;
/** Of the size of the backup store. */
const SHARE = 0.1;

/** One run's journal. The file is made for the first step, and stays only if some step had an effect. */
export class JournalWriter implements Sink {
  private run: number | undefined;
  private fd: number | undefined;
  private unwritten: string;
  private hasFailed = false;
  private isListedDurably = false;
  private effects = 0;

  constructor(
    private readonly stateDirectory: string,
    private readonly header: Omit<Header, 'version'>,
    private readonly warn: (message: string) => void,
  ) {
    this.unwritten = `${JSON.stringify({ version: JOURNAL_VERSION, ...header })}\n`;
  }

  /** Returns once a kill could not lose the line; with `durable`, nor a power cut. */
  writeAhead(line: Line, durable: boolean): void {
    this.effects++;
    this.add(line);
    this.flushLines(durable);
    // The command may be one that unmounts this filesystem, or makes it read-only.
    if (line.kind === 'command') this.release();
  }

  /** For a line that may wait for the next write. */
  add(line: Line): void {
    if (line.kind === 'failed') this.effects--;
    if (!this.hasFailed) this.unwritten += `${JSON.stringify(line)}\n`;
  }

  /** Changes come from the event stream, where secrets have been taken out. */
  write(event: RunEvent): void {
    if (event.kind !== 'change' || event.noop) return;
    const { resource, what, path, from, to, detail } = event;
    this.add({ kind: 'change', resource, what, path, from, to, detail });
    if (event.refresh) this.add({ kind: 'refresh', resources: [resource] });
    if (this.run !== undefined) this.flushLines(false);
  }

  close(status: RunStatus): void {
    const { run } = this;
    if (run === undefined) return;
    this.add({ kind: 'end', status });
    if (this.effects > 0) this.flushLines(true);
    this.release();
    try {
      if (this.effects === 0) removeOwnFile(journalFile(this.stateDirectory, run));
      else if (this.header.undoes === undefined && !this.hasFailed) this.prune();
    } catch (error) {
      this.warn(`cannot clear old journals: ${reasonOf(error)}`);
    }
  }

  private flushLines(durable: boolean): void {
    if (this.hasFailed) return;
    try {
      this.fd ??= this.open();
      writeFileSync(this.fd, this.unwritten);
      if (durable) fsyncSync(this.fd);
      if (durable && !this.isListedDurably) syncOwnDirectory(journalDirectory(this.stateDirectory));
      this.isListedDurably ||= durable;
    } catch (error) {
      // Nothing more is written, so that what there is has no gap.
      this.hasFailed = true;
      this.warn(`cannot write the journal, so what this run does from here on cannot be undone: ${reasonOf(error)}`);
    }
    this.unwritten = '';
  }

  private open(): number {
    const { stateDirectory } = this;
    if (this.run !== undefined)
      return openSync(journalFile(stateDirectory, this.run), constants.O_WRONLY | constants.O_APPEND);
    makePrivateDirectory(stateDirectory);
    makePrivateDirectory(journalDirectory(stateDirectory));
    const run = (journalledRuns(stateDirectory)[0] ?? 0) + 1;
    const fd = openSync(journalFile(stateDirectory, run), 'wx', 0o600);
    this.run = run;
    return fd;
  }

  private release(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  /** The newest always stays. */
  private prune(): void {
    let room = this.header.backupLimits.totalBytes * SHARE;
    journalledRuns(this.stateDirectory).forEach((run, index) => {
      const file = journalFile(this.stateDirectory, run);
      room -= Math.max(BLOCK, statSync(file).size);
      if (index >= MOST_JOURNALS || (index > 0 && room < 0)) removeOwnFile(file);
    });
  }
}
