// Files that another program is still writing. The watcher neither applies, copies nor edits one.
import { type Input, wasRewritten } from '../../catalog/inputs.ts';
import { append } from '../../common/collections.ts';
import { Failure, unlessFailing } from '../../common/problem.ts';
import type { Action } from '../../host/actions.ts';
import type { Host } from '../../host/host.ts';
import { OpenFiles, type OpenForWriting } from '../../host/watch/writers.ts';
import { fileOf } from '../whole-inputs.ts';
import { CATALOG_SETTLE_MS } from './agenda.ts';

/** The kernel stamps files from a clock that moves in ticks. */
const FILE_CLOCK_LAG_MS = 20;

export interface Unfinished {
  path: string;
  /** Undefined if the file is closed, but changed a moment ago. */
  writer?: OpenForWriting;
}

export function describeUnfinished({ path, writer }: Unfinished): string {
  return writer ? `process ${writer.pid} has ${path} open for writing` : `${path} keeps changing`;
}

/** Call after loading. A file that is closed by then, and has not changed since it was read, was read whole. */
export function unfinishedInput(inputs: readonly Input[]): Unfinished | undefined {
  const open = new OpenFiles();
  for (const input of inputs) {
    const found = fileOf(input);
    if (!found) continue;
    const { dev: device, ino: inode, ctimeMs } = found.stats;
    const writer = open.writerOf(found.real, { device, inode });
    // A script that appends line by line closes the file in between.
    const isFresh = Math.abs(Date.now() - ctimeMs) < CATALOG_SETTLE_MS;
    if (writer || isFresh || wasRewritten(input)) return { path: input.path, writer };
  }
  return undefined;
}

export function writerOf(path: string, open: OpenFiles, { files }: Host): OpenForWriting | undefined {
  const entry = unlessFailing(() => files.entry(path));
  return entry?.kind === 'file' ? open.writerOf(path, entry) : undefined;
}

interface GuardOptions {
  /** Whether the catalog removes all lines of this file that it does not declare. */
  isPurged(path: string): boolean;
  /** Hears of each path whose change was refused. */
  onRefused(path: string, writer: OpenForWriting): void;
}

/** For one run: refuses the actions that would lose a writer's later lines, or copy half of a source. */
export class WriterGuard {
  private readonly sources = new Map<string, string[]>();
  private scan: { open: OpenFiles; at: number } | undefined;

  constructor(
    private readonly host: Host,
    private readonly options: GuardOptions,
  ) {}

  noteCopy(source: string, copy: string): void {
    append(this.sources, copy, source);
  }

  check(action: Action): void {
    if (action.kind !== 'write' && action.kind !== 'remove') return;
    const { path } = action;
    // Users do not get to keep a key that the catalog takes away by holding their key file open.
    const endsAccess = action.urgent || (action.as !== undefined && this.options.isPurged(path));
    if (action.basis && !endsAccess) this.requireClosed(path, new OpenFiles(), path);
    if (action.kind !== 'write') return;
    const sources = 'file' in action.content ? [action.content.file] : (this.sources.get(path) ?? []);
    for (const source of sources) this.requireClosed(source, this.scanSinceChangeOf(source), path);
  }

  /** One scan serves a whole tree, since a writer that came later and has changed nothing yet does a copy no harm. */
  private scanSinceChangeOf(source: string): OpenFiles {
    const changedAt = unlessFailing(() => this.host.files.entry(source))?.changedAt ?? 0;
    if (!this.scan || (changedAt > this.scan.at - FILE_CLOCK_LAG_MS && changedAt <= Date.now() + FILE_CLOCK_LAG_MS))
      this.scan = { at: Date.now(), open: new OpenFiles() };
    return this.scan.open;
  }

  private requireClosed(file: string, open: OpenFiles, changed: string): void {
    const writer = writerOf(file, open, this.host);
    if (!writer) return;
    this.options.onRefused(changed, writer);
    throw new Failure(`${changed} is left alone, because ${describeUnfinished({ path: file, writer })}`, {
      hint: 'it is tried again as soon as that file is closed',
    });
  }
}
