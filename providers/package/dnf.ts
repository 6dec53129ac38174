// Packages through dnf, or through rpm alone.
import { type Command, Failure, Missing, type PlanContext, type ReadContext, unique } from '../../src/sdk/index.ts';
import { hasDnf5, repositoryPasswords } from '../shared/yum-repositories.ts';
import {
  type Backend,
  changing,
  isRemoval,
  type Need,
  NOTHING,
  operationOf,
  optionsFor,
  type Package,
} from './backend.ts';
import { dependencies, LOCAL_DNF } from './dnf-marks.ts';
import { dnfProgram, offersOf, updatesFor } from './dnf-offers.ts';
import { type Build, exactNames, isObsoleted, keyOfBuild, providersOf, readRpmDatabase, versionInRpm } from './rpm.ts';
import { compareRpmVersions, newestOf, SEPARATOR, satisfiesRpm, splitArchitecture } from './rpm-version.ts';
import type { Named } from './schema.ts';
import { requireSource, usableSource } from './source.ts';
import { isExact, isVersion } from './version.ts';

const LOCKED = /can't create transaction lock|already locked by|Failed to obtain (the|rpm) transaction lock/;

export const rpmTool = (args: string[]): Command => changing(['rpm', ...args], LOCKED);

export function dnfTool(args: string[], context: PlanContext): Command {
  const argv = [dnfProgram(context), '--quiet', '--assumeyes', '--setopt=exit_on_lock=True', ...args];
  return { ...changing(argv, LOCKED), secrets: repositoryPasswords(context.host) };
}

const versionsOf = (builds: Build[]): string =>
  unique(builds.map(({ version }) => version))
    .sort(compareRpmVersions)
    .join(SEPARATOR);

/** A package that only provides the name is installed enough, but is removed only if the catalog says so. */
function buildsOf({ name, params }: Named, context: ReadContext): Build[] {
  const allowsVirtual = params.allow_virtual ?? !isRemoval(operationOf(params));
  return readRpmDatabase(context).packages.get(name) ?? (allowsVirtual ? providersOf(name, context) : []);
}

/** The names of the real packages, where those that are installed only provide the resource's. */
function realNamesOf(resource: Package, context: ReadContext): string[] {
  const providers = readRpmDatabase(context).packages.has(resource.name) ? [] : buildsOf(resource, context);
  return providers.length > 0 ? unique(providers.map(({ name }) => name)) : [resource.name];
}

export function withVersion(name: string, version: string): string {
  const [[base, architecture], [bare, given]] = [splitArchitecture(name), splitArchitecture(version)];
  // dnf finds an architecture only after a release.
  return `${base}-${bare}${architecture && !bare.includes('-') ? '-*' : ''}${architecture || given}`;
}

function isNewer(version: string, installed: string[]): boolean {
  return installed.every((each) => compareRpmVersions(version, each) > 0);
}

/** `install` could do it all, but would not move the other architectures of a package along. */
function verbOf({ operation, before, to, resource: { params } }: Need): string {
  if (operation !== 'install') return operation === 'reinstall' ? operation : 'remove';
  if (before.state !== 'installed' || params.source) return 'install';
  if (params.ensure === 'latest') return 'upgrade';
  if (params.install_only || before.version.includes(SEPARATOR)) return 'install';
  return isNewer(to, [before.version]) ? 'upgrade' : 'downgrade';
}

function rpmArguments({ operation, before, resource: { params } }: Need): string[] {
  // All architectures of one version go together. All versions go only on request, as they may be kernels.
  const takesAll = params.install_only || !before.version.includes(SEPARATOR);
  if (isRemoval(operation)) return ['--erase', ...(takesAll ? ['--allmatches'] : [])];
  if (operation === 'reinstall') return ['--upgrade', '--replacepkgs'];
  return before.state === 'installed' && !params.install_only
    ? ['--upgrade', '--oldpackage']
    : ['--install', '--oldpackage'];
}

async function offeredVersion(resource: Package, spec: string, context: PlanContext): Promise<string> {
  const [name = ''] = realNamesOf(resource, context);
  const versions = (await offersOf([name], resource.params, context)).map(({ version }) => version);
  const newest = newestOf(versions.filter((version) => satisfiesRpm(version, spec)));
  if (newest !== undefined) return newest;
  throw new Missing(
    spec === '*' ? `dnf has no package named ${name}` : `dnf has no version of ${name} that fits ${spec}`,
    {
      hint:
        versions.length > 0 ? `it has ${unique(versions).sort(compareRpmVersions).slice(-5).join(', ')}` : undefined,
    },
  );
}

export const dnf: Backend = {
  name: 'dnf',
  removed: 'absent',
  satisfies: satisfiesRpm,
  compare: compareRpmVersions,
  keysOf: (name, context) => unique(buildsOf({ name, params: {} }, context).map(keyOfBuild)),
  isAutomatic: (key, context) => dependencies(context).has(key),

  inventory(context) {
    const automatic = dependencies(context);
    const all = [...readRpmDatabase(context).present];
    return new Map(
      all.map(([key, builds]) => [key, { version: versionsOf(builds), auto: automatic.has(key) || undefined }]),
    );
  },

  markingAutomatic(keys, isAutomatic, context) {
    const [manual, automatic] = hasDnf5(context.host) ? ['user', 'dependency'] : ['install', 'remove'];
    const args = ['--assumeyes', '--setopt=exit_on_lock=True', 'mark', isAutomatic ? automatic : manual];
    return changing([...LOCAL_DNF, ...args, ...exactNames(keys, context)], LOCKED);
  },

  installedNames: (context) => unique([...readRpmDatabase(context).packages.values()].flat().map(({ name }) => name)),

  stateOf(resource, context) {
    const version = versionsOf(buildsOf(resource, context));
    return version ? { state: 'installed', version, held: false } : NOTHING;
  },

  // A provider that will do is in `stateOf` already.
  hasSubstitute: isObsoleted,

  async toInstall(resource, before, context) {
    const { ensure = 'present', source, provider, allow_virtual: allowsVirtual = true } = resource.params;
    const wanted = isVersion(ensure) ? ensure : 'present';
    if (source !== undefined || provider === 'rpm') return wanted;
    if (wanted === 'present') {
      // dnf would install a package that provides the name.
      if (!allowsVirtual) await offeredVersion(resource, '*', context);
      return wanted;
    }
    // Only the whole version, with its epoch, says whether it is an upgrade or a downgrade.
    return isExact(ensure) && before.state !== 'installed' ? ensure : offeredVersion(resource, ensure, context);
  },

  async upgradeFor(resource, before, context) {
    const source = await usableSource(resource, context.host);
    if (source !== undefined) {
      const inside = await versionInRpm(source, context.host);
      return isNewer(inside, before.version.split(SEPARATOR)) ? inside : undefined;
    }
    if (resource.params.provider === 'rpm') throw new Failure("rpm cannot tell the latest version without a 'source'");
    const builds = buildsOf(resource, context);
    const updates = (await updatesFor(resource, context)).filter(({ name, architecture, version }) => {
      const older = builds.filter(
        (build) =>
          build.name === name &&
          (architecture === build.architecture || [architecture, build.architecture].includes('noarch')),
      );
      return (
        older.length > 0 &&
        isNewer(
          version,
          older.map((build) => build.version),
        )
      );
    });
    return newestOf(updates.map(({ version }) => version));
  },

  commandFor(need, context) {
    const {
      operation,
      resource: { params },
    } = need;
    // Unlike dnf, rpm refuses to remove what other packages need.
    if (params.provider === 'rpm' || operation === 'remove')
      return rpmTool([...rpmArguments(need), ...optionsFor(operation, params)]);
    const extra = operation === 'purge' ? [] : optionsFor(operation, params);
    return dnfTool([...extra, verbOf(need)], context);
  },

  argumentsOf({ resource, operation, to, source }, context) {
    const { provider } = resource.params;
    const names = realNamesOf(resource, context);
    if (isRemoval(operation)) return names;
    if (source !== undefined) {
      requireSource(source, context.host);
      return [source];
    }
    if (provider === 'rpm') throw new Failure("rpm cannot install a package without a 'source'");
    if (resource.params.ensure === 'latest' || !isVersion(to)) return names;
    return names.slice(0, 1).map((name) => withVersion(name, to));
  },
};
