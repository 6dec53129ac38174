// What an undo asks of each package manager. Removals go to dpkg and rpm, which take no other package along.
import { append, type Command, Failure, Missing, type PlanContext, unique } from '../../src/sdk/index.ts';
import { apt, aptGet, aptOffers, aptTool } from './apt.ts';
import { type Backend, withArguments } from './backend.ts';
import { dnf, dnfTool, rpmTool, withVersion } from './dnf.ts';
import { offersOf } from './dnf-offers.ts';
import { withArchitectures } from './dpkg.ts';
import { askRpm, exactNames, keyOfBuild, providersOf } from './rpm.ts';
import { splitArchitecture } from './rpm-version.ts';

/** Without a version, the one that the package manager prefers. */
export interface Wanted {
  key: string;
  version?: string;
}

export interface UndoTools extends Backend {
  /** By key, the versions that the repositories have. */
  offers(keys: string[], context: PlanContext): Promise<Map<string, string[]>>;
  /** For each of these that cannot go with the rest, the keys of the packages that need it. */
  neededBy(keys: string[], context: PlanContext): Promise<Map<string, string[]>>;
  removing(keys: string[], context: PlanContext): Command;
  installing(wanted: Wanted[], context: PlanContext): Command;
  /** The installed packages that such a command would remove, and those whose version it would change. */
  reachOf?(installing: Command, context: PlanContext): Promise<{ removed: string[]; changed: string[] }>;
  /** The edited config files of these packages that their removal set aside. */
  setAside?(keys: string[], since: number, context: PlanContext): string[];
}

/** An install that was cut short leaves a package which dpkg wants to see installed again first. */
const dpkgRemove = (keys: string[], context: PlanContext, ...options: string[]): Command =>
  aptTool(['dpkg', ...options, '--force-remove-reinstreq', '--remove', ...withArchitectures(keys, context)]);

const aptTools: UndoTools = {
  ...apt,
  offers: (keys, { host }) => aptOffers(keys, [], host),
  removing: dpkgRemove,

  async neededBy(keys, context) {
    const { argv } = dpkgRemove(keys, context, '--no-act');
    const { status, stderr } = await context.host.query({ argv });
    const keyOf = (name = ''): string => apt.keysOf(name, context)[0] ?? name;
    const needed = new Map<string, string[]>();
    for (const [, name, lines = ''] of stderr.matchAll(/prevent removal of (\S+):\n((?: .*\n)+)/g))
      needed.set(
        keyOf(name),
        [...lines.matchAll(/^ (\S+) (?:pre-)?depends on /gm)].map(([, other]) => keyOf(other)),
      );
    if (status !== 0 && needed.size === 0) throw new Failure('dpkg would not remove the packages', { output: stderr });
    return needed;
  },

  installing: (wanted) =>
    withArguments(
      aptGet({}, ['--allow-downgrades', '--no-install-recommends', 'install', '--reinstall']),
      wanted.map(({ key, version }) => (version === undefined ? key : `${key}=${version}`)),
    ),

  async reachOf({ argv }, { host }) {
    const { status, stdout, stderr } = await host.query({ argv: [...argv, '--simulate'] });
    if (status !== 0) throw new Missing('apt cannot install the earlier packages', { output: stdout + stderr });
    const found = (line: RegExp): string[] => [...stdout.matchAll(line)].map(([, key = '']) => key);
    return { removed: found(/^(?:Remv|Purg) (\S+)/gm), changed: found(/^Inst (\S+) \[/gm) };
  },
};

const dnfTools: UndoTools = {
  ...dnf,
  removing: (keys, context) => rpmTool(['--erase', ...exactNames(keys, context)]),

  async offers(keys, context) {
    const offers = new Map<string, string[]>();
    for (const build of await offersOf(keys, {}, context)) append(offers, keyOfBuild(build), build.version);
    return offers;
  },

  async neededBy(keys, context) {
    const { argv } = rpmTool(['--erase', '--test', ...exactNames(keys, context)]);
    const { status, stderr } = await context.host.query({ argv });
    const needed = new Map<string, string[]>();
    for (const [, need = '', other = ''] of stderr.matchAll(/^\s+(.+) is needed by \(installed\) (\S+)$/gm)) {
      const [build, architecture] = splitArchitecture(other);
      const dependent = keyOfBuild({ name: build.replace(/(-[^-]+){2}$/, ''), architecture: architecture.slice(1) });
      // A need may be a choice, as in `(a or b >= 2)`.
      const words = need
        .split(' ')
        .map((word) => word.replace(/^\(+/, '').replace(/^([^(]*?(?:\([^)]*\))*)\)+$/, '$1'));
      const providers = unique(words.flatMap((word) => providersOf(word, context)).map(keyOfBuild));
      for (const key of providers) if (keys.includes(key)) append(needed, key, dependent);
    }
    if (status !== 0 && needed.size === 0) throw new Failure('rpm would not remove the packages', { output: stderr });
    return needed;
  },

  installing: (wanted, context) =>
    withArguments(
      dnfTool(['--setopt=install_weak_deps=False', 'install'], context),
      wanted.map(({ key, version }) => (version === undefined ? key : withVersion(key, version))),
    ),

  setAside(keys, since, context) {
    const { host } = context;
    const installed = keys.filter((key) => dnf.keysOf(key, context).length > 0);
    const listed = installed.length > 0 ? askRpm(['--configfiles', ...exactNames(installed, context)], host) : '';
    const saved = (listed.match(/^\/.*/gm) ?? []).map((path) => `${path}.rpmsave`);
    return saved.filter((path) => (host.files.entry(host.files.resolve(path))?.changedAt ?? 0) >= since);
  },
};

export const UNDO_TOOLS: Record<Backend['name'], UndoTools> = { apt: aptTools, dnf: dnfTools };
