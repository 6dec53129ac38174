import { closeSync, fsyncSync, openSync, statSync, writeFileSync } from 'node:fs';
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
  private file: { fd: number; run: number } | undefined;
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
    if (this.file) this.flushLines(false);
  }

  close(status: RunStatus): void {
    const { file } = this;
    if (!file) return;
    this.add({ kind: 'end', status });
    if (this.effects > 0) this.flushLines(true);
    closeSync(file.fd);
    try {
      if (this.effects === 0) removeOwnFile(journalFile(this.stateDirectory, file.run));
      else if (this.header.undoes === undefined) this.prune();
    } catch (error) {
      this.warn(`cannot clear old journals: ${reasonOf(error)}`);
    }
  }

  private flushLines(durable: boolean): void {
    if (this.hasFailed) return;
    try {
      this.file ??= this.create();
      writeFileSync(this.file.fd, this.unwritten);
      if (durable) fsyncSync(this.file.fd);
      if (durable && !this.isListedDurably) syncOwnDirectory(journalDirectory(this.stateDirectory));
      this.isListedDurably ||= durable;
    } catch (error) {
      // Nothing more is written, so that what there is has no gap.
      this.hasFailed = true;
      this.warn(`cannot write the journal, so what this run does from here on cannot be undone: ${reasonOf(error)}`);
    }
    this.unwritten = '';
  }

  private create(): { fd: number; run: number } {
    const { stateDirectory } = this;
    makePrivateDirectory(stateDirectory);
    makePrivateDirectory(journalDirectory(stateDirectory));
    const run = (journalledRuns(stateDirectory)[0] ?? 0) + 1;
    return { fd: openSync(journalFile(stateDirectory, run), 'wx', 0o600), run };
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
