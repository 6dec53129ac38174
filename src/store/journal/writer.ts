import { closeSync, constants, fsyncSync, ftruncateSync, openSync, statSync } from 'node:fs';
import { reasonOf } from '../../common/problem.ts';
import { makePrivateDirectory, removeOwnFile, syncOwnDirectory } from '../../host/files/own-files.ts';
import { directCalls } from '../../host/files/system-calls.ts';
import type { RunEvent, RunStatus, Sink } from '../../report/events.ts';
import { BLOCK } from '../copies/room.ts';
import { Unrecorded } from '../unrecorded.ts';
import {
  type CommandStep,
  type EntryStep,
  type Header,
  JOURNAL_VERSION,
  journalDirectory,
  journalFile,
  journalledRuns,
  type Line,
  nextRun,
} from './format.ts';
import { clearGapAfter, hasGapAfter, markGapAfter } from './gap.ts';

const MOST_JOURNALS = 1000;
/** The share of the backup store's size limit that journals may take. */
const SHARE = 0.1;
/** Writes are bounded, so that a try on a full disk costs the same however many lines are waiting. */
const LINES_A_WRITE = 32;

/**
 * One run's journal. The file is made for the first step, and stays only if some step had an effect.
 * Lines that cannot be written wait in order, since the run may yet free the disk.
 */
export class JournalWriter implements Sink {
  private run: number | undefined;
  private fd: number | undefined;
  private size = 0;
  private readonly unwritten: string[];
  /** The journal that is marked as lacking later changes. */
  private gapAfter: number | undefined;
  private isListedDurably = false;
  private effects = 0;
  /** Whether the last step has something to take back even if it fails. */
  private countsIfFailed = false;
  private hasWarned = false;

  constructor(
    private readonly stateDirectory: string,
    private readonly header: Omit<Header, 'version'>,
    private readonly warn: (message: string) => void,
  ) {
    this.unwritten = [`${JSON.stringify({ version: JOURNAL_VERSION, ...header })}\n`];
  }

  /**
   * Returns once a kill could not lose the line; with `durable`, nor a power cut.
   * Throws if it cannot be written, unless the step `mayGoUnrecorded`.
   */
  writeAhead(step: EntryStep | CommandStep, durable: boolean, mayGoUnrecorded: boolean): void {
    this.add(step);
    const obstacle = this.flushLines(durable);
    // The command may be one that unmounts this filesystem, or makes it read-only.
    if (step.kind === 'command') this.release();
    if (obstacle && !mayGoUnrecorded) {
      this.unwritten.pop();
      throw obstacle;
    }
    this.effects++;
    this.countsIfFailed = step.kind === 'command' && step.reversal?.evenIfFailed === true;
    if (!obstacle) return;
    if (!this.hasWarned) this.warn(`${obstacle.message}; what goes ahead without it cannot be undone`);
    this.hasWarned = true;
    // An undo of this run would leave a plain command alone anyway.
    if (this.run === undefined || step.kind === 'entry' || step.reversal) this.markGap();
  }

  /** Queues a line, which goes to disk with the next write. */
  add(line: Line): void {
    if (line.kind === 'failed' && !this.countsIfFailed) this.effects--;
    this.unwritten.push(`${JSON.stringify(line)}\n`);
  }

  /** Changes come from the event stream, where secrets have been taken out. */
  write(event: RunEvent): void {
    if (event.kind !== 'change' || event.noop) return;
    const { resource, what, path, from, to, detail } = event;
    this.add({ kind: 'change', resource, what, path, from, to, detail });
    if (this.run !== undefined) this.flushLines(false);
  }

  close(status: RunStatus): void {
    this.add({ kind: 'end', status });
    const obstacle = this.effects > 0 ? this.flushLines(true) : undefined;
    this.release();
    const { run } = this;
    if (run === undefined) return;
    try {
      if (this.effects === 0) removeOwnFile(journalFile(this.stateDirectory, run));
      else if (this.header.undoes === undefined && !obstacle) this.prune();
    } catch (error) {
      this.warn(`cannot clear old journals: ${reasonOf(error)}`);
    }
  }

  /** Writes the waiting lines. If some are still waiting afterwards, returns the reason. */
  private flushLines(durable: boolean): Unrecorded | undefined {
    const { unwritten, stateDirectory } = this;
    try {
      this.fd ??= this.open();
      while (unwritten.length > 0) {
        const bytes = Buffer.from(unwritten.slice(0, LINES_A_WRITE).join(''));
        directCalls.write(this.fd, bytes, this.size);
        if (unwritten.length <= LINES_A_WRITE) this.complete(this.fd, durable);
        this.size += bytes.length;
        unwritten.splice(0, LINES_A_WRITE);
      }
      return undefined;
    } catch (error) {
      this.dropPartialWrite();
      return new Unrecorded(`the journal in ${stateDirectory} cannot be written`, error);
    }
  }

  private complete(fd: number, durable: boolean): void {
    if (durable) fsyncSync(fd);
    if (durable && !this.isListedDurably) syncOwnDirectory(journalDirectory(this.stateDirectory));
    this.isListedDurably ||= durable;
    if (this.gapAfter !== undefined) clearGapAfter(this.stateDirectory, this.gapAfter);
    this.gapAfter = undefined;
  }

  /** Removes what a failed write left: a journal without its header would count as the latest run. */
  private dropPartialWrite(): void {
    const { fd, run, size } = this;
    if (fd === undefined || run === undefined) return;
    try {
      if (size > 0) ftruncateSync(fd, size);
      else {
        removeOwnFile(journalFile(this.stateDirectory, run));
        this.release();
        this.run = undefined;
      }
    } catch {
      // The reader passes over a last line that is cut short.
    }
  }

  /** Marks the newest journal as outdated, so that `agent undo` does not take it for the last change. */
  private markGap(): void {
    if (this.gapAfter !== undefined && this.gapAfter === (this.run ?? this.gapAfter)) return;
    try {
      const run = this.run ?? journalledRuns(this.stateDirectory)[0];
      // A mark that an earlier run has set is not this one's to clear.
      if (run === undefined || hasGapAfter(this.stateDirectory, run)) return;
      markGapAfter(this.stateDirectory, run);
      this.gapAfter = run;
    } catch {
      // A journal that cannot be reached to be marked cannot be undone either.
    }
  }

  private open(): number {
    const { stateDirectory } = this;
    if (this.run !== undefined) return openSync(journalFile(stateDirectory, this.run), constants.O_WRONLY);
    makePrivateDirectory(stateDirectory);
    makePrivateDirectory(journalDirectory(stateDirectory));
    const run = nextRun(stateDirectory);
    const fd = openSync(journalFile(stateDirectory, run), 'wx', 0o600);
    this.run = run;
    return fd;
  }

  private release(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  /** Removes old journals. The newest always stays. */
  private prune(): void {
    let room = this.header.backupLimits.totalBytes * SHARE;
    journalledRuns(this.stateDirectory).forEach((run, index) => {
      const file = journalFile(this.stateDirectory, run);
      room -= Math.max(BLOCK, statSync(file).size);
      if (index >= MOST_JOURNALS || (index > 0 && room < 0)) removeOwnFile(file);
    });
  }
}
