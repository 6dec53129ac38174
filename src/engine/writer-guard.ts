import { setTimeout as sleep } from 'node:timers/promises';
import { elapsed } from '../common/clock.ts';
import { Failure, Interrupted, unlessFailing } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import { findWriter, forgetWriters, isStillOpen, type OpenForWriting } from '../host/watch/writers.ts';

const PATIENCE_MS = 3000;
const POLL_MS = 50;

interface GuardOptions {
  /** Whether the catalog may remove all lines of this file that it does not declare. */
  isPurged(path: string): boolean;
  /** For a caller that tries again once the file is closed. The guard then does not wait, and also guards sources. */
  onRefused?(path: string, writer: OpenForWriting): void;
}

/** For one run: refuses the actions that would lose a writer's later lines, or copy half of a source. */
export class WriterGuard {
  private readonly awaitedInVain = new Set<string>();

  constructor(
    private readonly host: Host,
    private readonly options: GuardOptions,
  ) {}

  async check(action: Action, stop: AbortSignal): Promise<void> {
    if (action.kind !== 'write' && action.kind !== 'remove') return;
    const { isPurged, onRefused } = this.options;
    const { path } = action;
    if (action.basis) {
      const writer = onRefused ? this.writerOf(path) : await this.lastingWriterOf(path, stop);
      // Users do not get to keep a key that the catalog takes away by holding their key file open.
      if (writer && !action.urgent && !(action.as && isPurged(path))) this.refuse(path, path, writer);
    }
    if (action.kind !== 'write' || !onRefused) return;
    for (const source of 'file' in action.content ? [action.content.file] : (action.parts ?? [])) {
      const writer = this.writerOf(source);
      if (writer) this.refuse(path, source, writer);
    }
  }

  private writerOf(path: string): OpenForWriting | undefined {
    const entry = unlessFailing(() => this.host.files.entry(path));
    return entry?.kind === 'file' ? findWriter(path, entry) : undefined;
  }

  /** What is written during the wait changes the edit's basis, so its plan starts again. */
  private async lastingWriterOf(path: string, stop: AbortSignal): Promise<OpenForWriting | undefined> {
    const deadline = elapsed() + (this.awaitedInVain.has(path) ? 0 : PATIENCE_MS);
    let writer = this.writerOf(path);
    while (writer && elapsed() < deadline) {
      await sleep(POLL_MS);
      if (stop.aborted) throw new Interrupted(`interrupted by ${stop.reason}`);
      if (isStillOpen(writer)) continue;
      // A child may have inherited the descriptor.
      forgetWriters();
      writer = this.writerOf(path);
    }
    if (writer) this.awaitedInVain.add(path);
    return writer;
  }

  private refuse(changed: string, file: string, writer: OpenForWriting): never {
    const { onRefused } = this.options;
    onRefused?.(changed, writer);
    throw new Failure(`${changed} is left alone, because process ${writer.pid} has ${file} open for writing`, {
      hint: onRefused ? 'it is tried again as soon as that file is closed' : 'run again once that file is closed',
    });
  }
}
