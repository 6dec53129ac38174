// A host that exists only in memory, for plans that would need root. It is the dry run's overlay on a made-up disk, so
// a command is not run: the host takes the effects that its plan states.
import { vi } from 'vitest';
import { providers } from '../../providers/index.ts';
import { nameOf, parentOf, selfAndAncestors } from '../../src/common/paths.ts';
import { Failure, Missing } from '../../src/common/problem.ts';
import { converge } from '../../src/engine/converge.ts';
import { prepare } from '../../src/engine/prepare.ts';
import { ENTER, mayAccess, READ } from '../../src/host/accounts/identity.ts';
import { PredictedHost } from '../../src/host/dry-run/predicted-host.ts';
import { Disk } from '../../src/host/files/disk.ts';
import { Writer } from '../../src/host/files/writer.ts';
import { MountTable } from '../../src/host/mounts/table.ts';
import { Reporter } from '../../src/report/reporter.ts';
import { State, StateDirectory } from '../../src/store/state.ts';

/** A file's text alone, or any entry. With neither `text` nor `link` it is a directory. The owner is root by default. */
type EntrySpec = string | { text?: string; link?: string; uid?: number; gid?: number; mode?: number };

interface HostSpec {
  /** By real path. The directories above each are made too. */
  files?: Record<string, EntrySpec>;
  /** Each as `SOURCE TARGET TYPE [OPTIONS]`, parents first. A bind's source is `DEVICE[/root]`, as findmnt shows it. */
  mounts?: string[];
  /** Answers a command that a plan asks. With no answer, the program is not installed. */
  answer?(argv: string[]): { status?: number; stdout?: string; stderr?: string } | undefined;
}

const STOCK_FILES = {
  '/etc/passwd': 'root:x:0:0:root:/root:/bin/bash\n',
  '/etc/group': 'root:x:0:\n',
  '/etc/shadow': { text: 'root:*:19000:0:99999:7:::\n', mode: 0o640 },
  '/etc/fstab': '',
  '/root': { mode: 0o700 },
};
const DEFAULT_MODES = { file: 0o644, directory: 0o755, link: 0o777 };
/** The options that belong to one mount. The others are its filesystem's. */
const FLAG = /^(ro|no(suid|dev|exec|atime|diratime))$/;
/** No directory can be here, so no state is read. */
const NO_STATE = '/dev/null/state';
const ROOT = { uid: 0, gid: 0, groups: [0] };

function mountinfoOf(specs: string[]) {
  const mounts = ['/dev/root / ext4', ...specs].map((spec) => {
    const [, source, root = '/', target, type, options] = /^(\S+?)(?:\[(\S+)\])? (\S+) (\S+)(?: (\S+))?$/.exec(spec);
    return { source, root, target, type, options: options?.split(',') ?? [] };
  });
  const lines = mounts.map(({ source, root, target, type, options }, index) => {
    const parent = mounts.slice(0, index).findLastIndex((other) => selfAndAncestors(target).includes(other.target));
    const device = mounts.findIndex((other) => other.source === source);
    const access = options.includes('ro') ? 'ro' : 'rw';
    const flags = [access, ...options.filter((option) => option !== 'ro' && FLAG.test(option))];
    const shared = [access, ...options.filter((option) => !FLAG.test(option))];
    return `${index + 1} ${parent + 1} 0:${device + 1} ${root} ${target} ${flags} - ${type} ${source} ${shared}\n`;
  });
  return { text: lines.join(''), targets: mounts.map(({ target }) => target) };
}

class MemoryDisk extends Disk {
  /** Whose rights are in use. Only `admits` heeds them. */
  identity = ROOT;
  private readonly nodes = new Map();

  constructor({ files = {}, mounts = [] }: HostSpec) {
    super(1);
    const { text, targets } = mountinfoOf(mounts);
    this.mounts = new MountTable(() => text);
    this.labels = { isEnabled: false, defaultFor() {}, of() {}, forget() {}, expected: new Set() };
    const all = { ...STOCK_FILES, ...files };
    for (const path of [...targets, ...Object.keys(all)].flatMap(selfAndAncestors)) this.add(path, all[path] ?? {});
  }

  override entry(path) {
    return this.nodes.get(path)?.entry;
  }

  override linkTarget(path) {
    return this.node(path).link;
  }

  override list(path) {
    this.node(path);
    return [...this.nodes.keys()]
      .flatMap((each) => (each !== '/' && parentOf(each) === path ? nameOf(each) : []))
      .sort();
  }

  override admits(path, kind) {
    return mayAccess(this.identity, this.node(path).entry, kind === 'directory' ? ENTER : READ);
  }

  override isWritable(path) {
    return !this.mounts.holding(path).options.includes('ro');
  }

  override open(path) {
    const { entry, bytes } = this.node(path);
    if (entry.kind !== 'file') throw new Failure(`${path} is not a regular file`);
    return { fd: -1, stats: entry, calls: { read: (_, position) => bytes.subarray(position), close() {} } };
  }

  /** Every other way to the real disk passes here. */
  override access(path, use) {
    return use(path, { readText: () => this.node(path).bytes.toString() });
  }

  private add(path, spec: EntrySpec) {
    const { text, link, ...attributes } = typeof spec === 'string' ? { text: spec } : spec;
    const kind = text !== undefined ? 'file' : link !== undefined ? 'link' : 'directory';
    const bytes = Buffer.from(text ?? '');
    const entry = {
      ...{ kind, uid: 0, gid: 0, mode: DEFAULT_MODES[kind], size: bytes.length, ...attributes },
      ...{ device: this.mounts.holding(path).id, inode: this.entry(path)?.inode ?? this.nodes.size + 1 },
      ...{ changedAt: 0, modifiedAt: 0, accessedAt: 0 },
    };
    this.nodes.set(path, { entry, bytes, link });
  }

  private node(path) {
    if (!this.nodes.has(path)) throw new Failure(`cannot open ${path}: no such file or directory`, { code: 'ENOENT' });
    return this.nodes.get(path);
  }
}

export class MemoryHost extends PredictedHost {
  /** Those that the latest `apply` would have run, each as one line. */
  commands: string[] = [];

  readonly writer: Writer;

  constructor(private readonly spec: HostSpec = {}) {
    const disk = new MemoryDisk(spec);
    super(disk, { recall() {} }, new AbortController().signal);
    this.writer = new Writer(disk);
    this.processes = () => [];
    this.querySync = (argv) => this.answerTo(argv);
    // There is no directory service, and the test's own process keeps its rights.
    this.accounts.askNss = () => '';
    this.files.as = (identity, work) => {
      const outer = disk.identity;
      disk.identity = identity ?? outer;
      try {
        return work();
      } finally {
        disk.identity = outer;
      }
    };
  }

  override get distribution() {
    return { release: new Map(), id: 'debian', family: 'Debian' };
  }

  override memoryBytes() {
    return 2 ** 30;
  }

  override async query({ argv }) {
    return this.answerTo(argv);
  }

  override perform(action) {
    if (action.kind === 'run') this.commands.push(action.command.argv.join(' '));
    return super.perform(action);
  }

  /**
   * Runs a catalog as root, and keeps its changes for the next call. `resources` maps a reference such as `Mount[/srv]`
   * to its parameters. Each event comes back as one line too.
   */
  async apply(resources: Record<string, object>, settings = {}) {
    const events = [];
    const reporter = new Reporter([{ write: (event) => events.push(event) }]);
    const declared = Object.entries(resources).map(([ref, parameters]) => {
      const [, type, title] = /^(\w+)\[(.*)\]$/.exec(ref);
      return { type, title, parameters };
    });
    const source = { file: 'site.json', text: JSON.stringify({ resources: declared }) };
    const directory = new StateDirectory(NO_STATE, true, () => {});
    const environment = { disk: this.disk, host: this, directory, state: new State(directory), stop: this.stop };
    const spies = ['geteuid', 'getegid'].map((name) => vi.spyOn(process, name).mockReturnValue(0));
    this.commands = [];
    this.uncertain = this.hasPredictions = false;
    try {
      const prepared = await prepare(source, { providers, settings }, reporter, { host: this });
      const options = { noop: false, showDiff: false, tags: [], skipTags: [] };
      if (prepared) await converge(prepared, environment, options, reporter);
      const lines = events.map(({ kind, severity, resource, what, message, reason }) =>
        [severity ?? kind, resource, what ?? message ?? reason].filter(Boolean).join(' '),
      );
      return { events, lines, commands: this.commands };
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
  }

  private answerTo(argv: string[]) {
    const answer = this.spec.answer?.(argv);
    if (!answer) throw new Missing(`cannot run ${argv[0]}: it is not installed`, { code: 'ENOENT' });
    return { status: 0, stdout: '', stderr: '', ...answer };
  }
}
