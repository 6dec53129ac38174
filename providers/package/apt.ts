// Packages through apt, or through dpkg alone. No command can ask a question.
import {
  type Action,
  append,
  type Command,
  Failure,
  type Host,
  Missing,
  type PlanContext,
  run,
} from '../../src/sdk/index.ts';
import {
  type Backend,
  changing,
  isRemoval,
  NOTHING,
  operationOf,
  optionsFor,
  type Package,
  selectionOf,
} from './backend.ts';
import { dpkgInventory, journalFiles, readDpkgDatabase, readMarks } from './dpkg.ts';
import { objectionToDeb, type Params } from './schema.ts';
import { requireSource } from './source.ts';
import { compareVersions, isExact, isVersion, satisfies } from './version.ts';

const SILENT = {
  DEBIAN_FRONTEND: 'noninteractive',
  APT_LISTCHANGES_FRONTEND: 'none',
  APT_LISTBUGS_FRONTEND: 'none',
  NEEDRESTART_MODE: 'l',
};
/** Without Pattern-Only, apt reads a name that it does not know as a regular expression. */
const BY_NAME = ['-o', 'APT::Cmd::Pattern-Only=true'];
const ALL_THAT_MAY_COME = [
  '--recurse',
  '--no-suggests',
  '--no-conflicts',
  '--no-breaks',
  '--no-replaces',
  '--no-enhances',
];
const SELECTS = /^(--(target-release|default-release|option|config-file)(?==|$)|-[toc])/;

export function aptTool(argv: string[], input?: string): Command {
  return { ...changing(argv, /Could not get lock|locked by another process|lock was locked/), input, env: SILENT };
}

function conffileOption({ configfiles }: Params): string {
  return configfiles === 'replace' ? '--force-confnew' : '--force-confold';
}

export function aptGet(params: Params, rest: string[]): Command {
  const conffiles = `DPkg::Options::=${conffileOption(params)}`;
  return aptTool(['apt-get', '-q', '-y', ...BY_NAME, '-o', conffiles, '--allow-change-held-packages', ...rest]);
}

/** For what only serves the install that follows. */
const preparation = (command: Command): Action => ({ ...run(command), undo: false });

/** apt does nothing until this has run. Status 1 is a package that cannot be configured, which apt then names. */
function finishingInterrupted(params: Params, context: PlanContext): Action[] {
  const command = { ...aptTool(['dpkg', conffileOption(params), '--configure', '--pending']), accept: [0, 1] };
  return journalFiles(context).length > 0 ? [preparation(command)] : [];
}

function preseeding(params: Params, { catalog, host, warn }: PlanContext): Action[] {
  const { responsefile } = params;
  if (responsefile === undefined) return [];
  if (host.files.entry(host.files.resolve(responsefile)))
    return [preparation(aptTool(['debconf-set-selections', responsefile]))];
  if (isRemoval(operationOf(params))) return [];
  const message = `the response file ${responsefile} does not exist`;
  if (!catalog.fromPuppet) throw new Missing(message, { hint: "declare that file, or leave 'responsefile' out" });
  warn('nothing in Puppet', `${message}, so debconf is given no answers`);
  return [];
}

async function askAptCache(verb: string, names: string[], selection: string[], host: Host): Promise<string> {
  const argv = ['apt-cache', ...BY_NAME, ...selection, verb, '--', ...names];
  const { status, stdout, stderr } = await host.query({ argv });
  // apt knows a target release only once its lists have been fetched.
  if (status !== 0) throw new Missing(`apt-cache ${verb} failed`, { output: stderr });
  return stdout;
}

/** The version that apt would install for each name; absent for names that are virtual or unknown. */
async function candidates(names: string[], selection: string[], host: Host): Promise<Map<string, string>> {
  const policy = await askAptCache('policy', names, selection, host);
  const found = [...policy.matchAll(/^(\S+):\n.*\n\s+Candidate: ([^(\s]\S*)/gm)];
  return new Map(found.map(([, name = '', version = '']) => [name, version]));
}

/** One call answers for every package that is kept at the latest version of the same release. */
async function candidateOf({ name, params }: Package, { catalog, host }: PlanContext): Promise<string | undefined> {
  const selection = selectionOf(params, SELECTS);
  const latest = catalog
    .all<Params>('Package')
    .filter(({ params, unsupported }) => params.ensure === 'latest' && !unsupported)
    .map((each) => each.name);
  const names = latest.includes(name) ? latest : [name];
  const key = JSON.stringify(['apt candidates', selection, names]);
  const found = await host.cached(key, () => candidates(names, selection, host));
  // apt leaves the native architecture out of the names it prints.
  return found.get(name) ?? found.get(name.replace(/:.*/, ''));
}

async function versionInDeb(file: string, host: Host): Promise<string> {
  const needs = requireSource(file, host);
  const { status, stdout, stderr } = await host.query({ argv: ['dpkg-deb', '--field', ...needs, 'Version'], needs });
  if (status !== 0) throw new Failure(`${file} is not a Debian package`, { output: stderr });
  return stdout.trim();
}

/** The versions that the repositories have, by key. */
export async function aptOffers(names: string[], selection: string[], host: Host): Promise<Map<string, string[]>> {
  const stdout = await askAptCache('madison', names, selection, host);
  const offers = new Map<string, string[]>();
  for (const [, key = '', version = ''] of stdout.matchAll(/^ *(\S+) *\| *(\S+) *\|.* Packages$/gm))
    append(offers, key, version);
  return offers;
}

async function newestWithin({ name, params }: Package, spec: string, host: Host): Promise<string> {
  const offered = [...(await aptOffers([name], selectionOf(params, SELECTS), host)).values()].flat();
  const newest = offered
    .filter((version) => satisfies(version, spec))
    .sort(compareVersions)
    .at(-1);
  if (newest === undefined) throw new Missing(`apt has no version of ${name} that fits ${spec}`);
  return newest;
}

async function broughtBy(resources: Package[], context: PlanContext): Promise<(name: string) => string[] | undefined> {
  const names = resources.map(({ name, params: { ensure = '' } }) =>
    isVersion(ensure) && isExact(ensure) ? `${name}=${ensure}` : name,
  );
  const options = [...BY_NAME, ...selectionOf(resources[0]?.params ?? {}, SELECTS), ...ALL_THAT_MAY_COME];
  const { status, stdout } = await context.host.query({ argv: ['apt-cache', ...options, 'depends', '--', ...names] });
  // A package's name is followed by indented lines, each of which ends in one that it needs or that provides such a one.
  const needs = new Map<string, string[]>();
  for (const block of status === 0 ? stdout.split(/\n(?=\S)/) : []) {
    const [name = '', ...needed] = block.match(/\S+$/gm) ?? [];
    needs.set(name, [...(needs.get(name) ?? []), ...needed]);
  }
  const { packages } = readDpkgDatabase(context);
  return (name) => {
    if (!needs.has(name)) return undefined;
    const found = new Set([name]);
    for (const each of found)
      for (const needed of needs.get(each) ?? []) if (packages.get(needed)?.state !== 'installed') found.add(needed);
    return [...found].map((each) => each.replace(/^<|:.*|>$/g, ''));
  };
}

export const apt: Backend = {
  name: 'apt',
  removed: 'config-files',
  satisfies,
  compare: compareVersions,
  inventory: dpkgInventory,
  broughtBy,
  isAutomatic: (key, context) => readMarks(context)(key),

  keysOf(name, context) {
    const { packages, present, providers } = readDpkgDatabase(context);
    const key = [name, name.replace(/:.*/, '')].find(
      (each) => present.has(each) && packages.get(each) === packages.get(name),
    );
    return key === undefined ? (providers.get(name) ?? []) : [key];
  },

  installedNames(context) {
    const all = [...readDpkgDatabase(context).packages];
    return all.flatMap(([name, { state }]) => (state === 'installed' && !name.includes(':') ? name : []));
  },

  stateOf(resource, context) {
    // Validation cannot know which package manager a host has.
    const objection = objectionToDeb(resource);
    if (objection) throw new Failure(objection.message);
    return readDpkgDatabase(context).packages.get(resource.name) ?? NOTHING;
  },

  hasSubstitute: (name, context) => readDpkgDatabase(context).providers.has(name),

  async toInstall(resource, _before, context) {
    const { ensure = 'present', source, allow_virtual: allowVirtual, provider } = resource.params;
    if (isVersion(ensure)) return isExact(ensure) || source ? ensure : newestWithin(resource, ensure, context.host);
    const willDo =
      apt.hasSubstitute(resource.name, context) &&
      (allowVirtual ?? (source === undefined && provider !== 'dpkg' && !(await candidateOf(resource, context))));
    return willDo ? undefined : 'present';
  },

  async upgradeFor(resource, before, context) {
    const { source } = resource.params;
    const newest = await (source === undefined ? candidateOf(resource, context) : versionInDeb(source, context.host));
    return newest && compareVersions(newest, before.version) > 0 ? newest : undefined;
  },

  commandFor({ operation, resource: { params } }) {
    const extra = optionsFor(operation, params);
    const verb = isRemoval(operation) ? operation : 'install';
    if (params.provider === 'dpkg') return aptTool(['dpkg', conffileOption(params), ...extra, `--${verb}`]);
    const allowed = verb === 'install' ? ['--allow-downgrades'] : [];
    return aptGet(params, [...allowed, ...extra, verb, ...(operation === 'reinstall' ? ['--reinstall'] : [])]);
  },

  argumentsOf({ resource: { name, params }, operation, before, to }, { host }) {
    if (isRemoval(operation)) return [name];
    if (params.source !== undefined) {
      requireSource(params.source, host);
      return [params.source];
    }
    if (params.provider === 'dpkg') throw new Failure("dpkg cannot install a package without a 'source'");
    return [isVersion(params.ensure ?? '') ? `${name}=${isVersion(to) ? to : before.version}` : name];
  },

  preparing: (params, context) => [...finishingInterrupted(params, context), ...preseeding(params, context)],
  holding: (names, held) =>
    aptTool(['dpkg', '--set-selections'], names.map((name) => `${name} ${held ? 'hold' : 'install'}\n`).join('')),
  markingAutomatic: (keys, isAutomatic) => aptTool(['apt-mark', isAutomatic ? 'auto' : 'manual', '--', ...keys]),
};
