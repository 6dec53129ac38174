import { totalmem } from 'node:os';
import { getOrCompute } from '../common/collections.ts';
import { childOf } from '../common/paths.ts';
import { errorCode, Interrupted } from '../common/problem.ts';
import { Accounts } from './accounts/accounts.ts';
import { readLoginDefs } from './accounts/system-config.ts';
import type { Action } from './actions.ts';
import { type Command, runCommand } from './commands/command.ts';
import { listProcesses, type Process } from './commands/processes.ts';
import { type CommandResult, queryToolSync } from './commands/query.ts';
import { pause, withDeadline } from './commands/waiting.ts';
import { type Distribution, readDistribution } from './distribution.ts';
import type { Disk, DiskView, Entry } from './files/disk.ts';
import { Files } from './files/files.ts';
import { withScratchRoot } from './files/scratch.ts';
import type { MountTable } from './mounts/table.ts';
import { type OwnProcess, ownProcess, searchPath } from './own-process.ts';
import { Labels } from './selinux/labels.ts';
import type { Web } from './web/web.ts';

/** What plans may see of a machine, real or predicted. */
export interface Host {
  readonly files: Files;
  readonly accounts: Accounts;
  readonly mounts: MountTable;
  readonly labels: Labels;
  readonly web: Web;
  /** The agent's own process. */
  readonly agent: OwnProcess;
  readonly distribution: Distribution;
  /** How long a network filesystem may take to answer. */
  readonly probeSeconds: number;
  /** Runs a command that changes nothing. Any exit status is an answer. */
  query(command: Command): Promise<CommandResult>;
  /** Like `query`, for a quick question to a system tool from code that cannot wait. */
  querySync(argv: string[]): CommandResult;
  /** Lends private copies of files to a tool that edits in place, so that a plan can learn what it would write. */
  withScratchRoot: typeof withScratchRoot;
  /** Waits for work that has no deadline of its own. Throws if it takes too long, or the run is interrupted. */
  waitFor<T>(work: Promise<T>, label: string): Promise<T>;
  /** Lets time pass. Throws if the run is interrupted. */
  pause(milliseconds: number): Promise<void>;
  /** Every process but the agent and the kernel's own. */
  processes(): Process[];
  memoryBytes(): number;
  /** Whether a command that reads this real path would find there what plans do. In a dry run it may not. */
  isOnDisk(path: string): boolean;
  /** Where an executable is, searching the system's directories unless others are given. */
  which(program: string, directories?: string[]): string | undefined;
  /** A value that a `remember` action stored, in this run or an earlier one. */
  recall(key: string): unknown;
  /** A value from an `assume` effect. On a real host there is none: ask the host itself. */
  assumed(key: string): unknown;
  /** Keeps what `read` returns until the host next changes. */
  cached<T>(key: string | object, read: () => T): T;
  /** Goes up with each command that is run to change the host, which may do anything. */
  readonly commandCount: number;
  /** Goes up with each file that is written. */
  readonly writeCount: number;
  /** `files.entry`, kept as `cached` keeps it. For the directories that many resources have above them. */
  cachedEntry(path: string): Entry | undefined;
}

export interface Memory {
  recall(key: string): unknown;
  remember(key: string, value: unknown, isFollowed?: boolean): void;
}

function isShadowTool(action: Action): boolean {
  const kinds = action.kind === 'run' ? action.effects.map(({ kind }) => kind) : [];
  return (kinds.includes('account') || kinds.includes('group')) && !kinds.includes('unknown');
}

function isMountTool(action: Action): boolean {
  return action.kind === 'run' && action.effects.some(({ kind }) => kind === 'mounted' || kind === 'unmounted');
}

/** The engine's side of a host: the only way to change one. */
export abstract class ChangeableHost implements Host {
  readonly files: Files;
  readonly accounts: Accounts;
  readonly labels: Labels;
  readonly agent = ownProcess;
  readonly querySync = queryToolSync;
  readonly withScratchRoot = withScratchRoot;
  readonly processes = listProcesses;
  private knownDistribution: Distribution | undefined;
  commandCount = 0;
  writeCount = 0;
  private readonly cache = new Map<string | object, unknown>();

  constructor(
    protected readonly disk: Disk,
    private readonly diskView: DiskView,
    readonly mounts: MountTable,
    readonly web: Web,
    protected readonly stop: AbortSignal,
  ) {
    this.files = new Files(disk, diskView, mounts);
    this.accounts = new Accounts(this.files, () =>
      this.cached('login.defs', () => readLoginDefs(this.files, this.distribution)),
    );
    this.labels = new Labels(disk, diskView, mounts);
  }

  /** Resolves to a command's result, if one really ran. */
  abstract perform(action: Action): Promise<CommandResult | undefined>;
  abstract recall(key: string): unknown;
  abstract assumed(key: string): unknown;

  get distribution(): Distribution {
    this.knownDistribution ??= readDistribution();
    return this.knownDistribution;
  }

  get probeSeconds(): number {
    return this.disk.prober.timeoutSeconds;
  }

  query(command: Command): Promise<CommandResult> {
    this.disk.closeHandles();
    return runCommand(this.startable(command), this.stop);
  }

  /**
   * Starting a process blocks the agent until the child has entered its directory and loaded its program.
   * Where either may be a server's, env(1) is started to do that, so that the command's deadline covers it.
   */
  protected startable(command: Command): Command {
    const { argv, cwd = '/', needs = [], label = argv.join(' ') } = command;
    const searched = argv[0]?.includes('/') ? [] : (command.env?.PATH?.split(':') ?? searchPath());
    if (![cwd, ...needs, ...searched].some((path) => this.disk.mounts.mayHang(path))) return command;
    // env would take a program with `=` in its name for a variable.
    const launcher = [
      '/usr/bin/env',
      `--chdir=${cwd}`,
      '--',
      ...(argv[0]?.includes('=') ? ['/usr/bin/nice', '-n0'] : []),
    ];
    return { ...command, argv: [...launcher, ...argv], cwd: '/', label };
  }

  memoryBytes(): number {
    return this.cached('memory', totalmem);
  }

  waitFor<T>(work: Promise<T>, label: string): Promise<T> {
    return withDeadline(work, label, this.stop);
  }

  async pause(milliseconds: number): Promise<void> {
    await pause(milliseconds, this.stop);
    if (this.stop.aborted) throw new Interrupted(`interrupted by ${this.stop.reason}`);
  }

  isOnDisk(path: string): boolean {
    return !this.diskView.isPredicted(path);
  }

  which(program: string, directories: string[] = searchPath()): string | undefined {
    const candidates = program.startsWith('/') ? [program] : directories.map((base) => childOf(base, program));
    return candidates.find((path) => {
      try {
        const entry = this.files.entry(this.files.resolve(path));
        return entry?.kind === 'file' && (entry.mode & 0o111) !== 0;
      } catch (error) {
        // As a shell does, pass over a directory of the PATH that is closed to us.
        if (path !== program && errorCode(error) === 'EACCES') return false;
        throw error;
      }
    });
  }

  cached<T>(key: string | object, read: () => T): T {
    return getOrCompute(this.cache, key, read) as T;
  }

  cachedEntry(path: string): Entry | undefined {
    return this.cached(path, () => this.files.entry(path));
  }

  /** Drops what `action` may have made untrue; with none, everything. */
  forget(action?: Action): void {
    if (action?.kind === 'remember') return;
    this.cache.clear();
    // A mode or an owner is no part of a basis.
    if (action?.kind !== 'attributes') this.files.forgetBasis(action && 'path' in action ? action.path : undefined);
    if (action?.kind === 'write') this.writeCount++;
    // What does not exist is located as it is written, so a removal matters only if it was a link's.
    if (action?.kind === 'write' || action?.kind === 'remove') this.files.forgetLinks();
    else if (action?.kind !== 'attributes' && action?.kind !== 'mkdir') this.files.forget();
    if (action && 'path' in action) {
      if (/^\/etc\/(passwd|group|shadow)$|\/nsswitch\.conf$|\/userdb\//.test(action.path)) this.accounts.forget();
    } else {
      if (action) this.commandCount++;
      if (action && isShadowTool(action)) this.accounts.forgetLocal();
      else this.accounts.forget();
      this.mounts.forget();
      this.disk.labels.forget();
      if (!action || !isMountTool(action)) this.disk.plainFiles.forget();
    }
  }
}
