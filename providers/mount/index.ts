import {
  errorCode,
  Failure,
  FSTAB,
  isRemote,
  normalizePath,
  type PlanContext,
  type Provider,
  type Resource,
  type SyncPlan,
  sameEntry,
  unescapeOctal,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { inTarget } from '../shared/leftovers.ts';
import { hasStraySpace, isAutomounted } from '../shared/mounts/options.ts';
import { originsOf, UNSPECIFIED } from '../shared/mounts/origins.ts';
import { describeMounts, onlyDescribes } from './describe.ts';
import { FstabLines } from './fstab-lines.ts';
import { isRetired, reportCoveredDrift, reportStillHidden } from './hiding.ts';
import { convergeKernel, convergeOptions, isMountedOver, reportWriteProtection } from './kernel.ts';
import { depthAt, describeMount, filesystemAt, innermostFirst } from './live.ts';
import { NotYetInEffect } from './pending.ts';
import { refusalOfName, requireNoHiddenLink } from './real-path.ts';
import { mountRelations, specOf } from './relations.ts';
import { isSameFilesystem } from './same-filesystem.ts';
import { declaredSpec, goesAway, hasSecret, isSwap, lacksEnsure, type Params, parameters } from './schema.ts';
import { reportInactiveSwap } from './swap.ts';
import { hasTrigger, reloadAtEnd, reloadIfOwed, requireNoUnit, stopTrigger } from './systemd.ts';
import { undoMounts } from './undo.ts';
import { unmount } from './unmounting.ts';

type Mount = Resource<Params>;

const ENSURE_HINT = "write 'ensure: mounted', or 'ensure: present' for its fstab line alone";

function realPathOf(resource: Mount, { host }: PlanContext): string {
  return isSwap(resource) ? resource.name : host.files.resolve(resource.name);
}

/** A share that is in the table but whose server is gone fails here, once, and what lies on it is skipped. */
function requireAnswer(path: string, { host }: PlanContext): void {
  try {
    if (isRemote(host.mounts.at(path)?.type ?? '')) host.files.entry(path);
  } catch (error) {
    // Being refused is an answer.
    if (errorCode(error) !== 'EACCES') throw error;
  }
}

/** The whole stack, but for a filesystem that the declared mount is made from. */
function* unmountAll(resource: Mount, path: string, lines: FstabLines, context: PlanContext): SyncPlan {
  const { host } = context;
  const wanted = { ...specOf(resource, context), target: resource.name, dump: 0, pass: 0 };
  for (let live = filesystemAt(path, host); live; live = filesystemAt(path, host)) {
    if (lines.isCovering && isMountedOver(live, { wanted, previous: undefined }, host)) return;
    if (lines.link && !lines.link.ownsMount(live)) {
      return context.notDone(
        `a link leads ${resource.name} to ${path}, where ${describeMount(live, host)} stays mounted`,
        `to unmount that, write ${path} and its device; to keep it, drop this resource`,
      );
    }
    yield* unmount(live, wanted, context);
    // Mounts that this one hid were out of reach on their own turn.
    for (const inner of innermostFirst(path, host).filter(({ target }) => isRetired(target, context)))
      yield* unmount(inner, undefined, context, `${inner.target}, which was hidden`);
  }
}

export const mount: Provider<Params> = {
  type: 'Mount',
  summary: 'An fstab line and the live mount.',
  parameters,
  outline: ['ensure', 'device', 'fstype', 'options'],
  isNeededEarly: (name) => ['ensure', 'device', 'fstype', 'target'].includes(name),
  needsRoot: true,

  naming: {
    normalize: (name) => (name.startsWith('/') ? normalizePath(unescapeOctal(name)) : name),
    identity: (resource) => (isSwap(resource) ? `swap ${resource.params.device ?? resource.name}` : resource.name),
  },

  validation: {
    check(resource, _settings, fromPuppet) {
      const { name, params } = resource;
      const issues: ValidationIssue[] = [];
      if (!isSwap(resource) && !name.startsWith('/'))
        issues.push({ message: `the mount point '${name}' must be an absolute path`, parameter: 'name' });
      if (params.options !== undefined && hasStraySpace(params.options))
        issues.push({ message: "'options' must be separated by commas alone, without spaces", parameter: 'options' });
      if ([name, ...Object.values(declaredSpec(params))].some((field) => field.includes('\0')))
        issues.push({ message: 'the escape \\000 cannot stand in an fstab line' });
      if (!fromPuppet && lacksEnsure(params)) issues.push({ message: "it needs an 'ensure'", hint: ENSURE_HINT });
      return issues;
    },
  },

  footprint(resource) {
    const { ensure, target = FSTAB } = resource.params;
    const table = { path: normalizePath(target), kind: 'edits' } as const;
    if (isSwap(resource) || (ensure === undefined && !resource.unsupported)) return [table];
    const sources = originsOf({ ...UNSPECIFIED, ...declaredSpec(resource.params) });
    return [
      table,
      { path: resource.name, kind: 'mounts', absent: ensure === 'absent', mounts: ensure === 'mounted', sources },
    ];
  },

  relations: mountRelations,

  dooms(resource, context) {
    const refusal = refusalOfName(resource, context);
    return refusal ? [{ other: resource, ...refusal }] : [];
  },

  *plan(resource, context) {
    const { host } = context;
    const { ensure, remounts = true, target = FSTAB } = resource.params;
    const path = realPathOf(resource, context);
    const lines = new FstabLines(resource, path, context);
    const { current: previous, stackedEntry } = lines;
    if (ensure === undefined && !previous) {
      if (context.catalog.fromPuppet || onlyDescribes(resource.params, host.mounts.at(path))) return;
      throw new Failure(`it has no 'ensure', and ${target} has no line for it to change`, { hint: ENSURE_HINT });
    }
    const wanted = ensure === 'absent' ? undefined : lines.wanted();
    const isUnchanged = wanted && previous && sameEntry(wanted, previous);
    if (wanted && !isUnchanged && hasSecret(resource) && normalizePath(target) === FSTAB) requireNoUnit(host);
    if (lines.isSwap && (isSwap(resource) || !filesystemAt(path, host))) {
      yield* lines.converge(wanted);
      if (wanted && ensure === 'mounted') reportInactiveSwap(wanted, context);
      return;
    }
    for (const name of [resource.name, previous?.target ?? path]) requireNoHiddenLink(name, path, host);
    lines.link?.requireOwn();
    if (wanted && stackedEntry && !previous) {
      throw new Failure(
        `it is made from what fstab mounts on ${path} already, and systemd allows one line for a mount point`,
        {
          hint: 'declare that filesystem with the options that you want, or mount it somewhere else',
        },
      );
    }
    const endsAutomount =
      !wanted || (ensure === 'mounted' && previous && isAutomounted(previous) && !isAutomounted(wanted));
    if (goesAway(resource) || (endsAutomount && hasTrigger(path, host))) {
      yield* unmountAll(resource, path, lines, context);
      if (endsAutomount && !filesystemAt(path, host)) yield* stopTrigger(path, host);
    }
    if (goesAway(resource)) reportStillHidden(path, context);
    const isBeneathStacked = stackedEntry && !lines.isCovering && depthAt(path, host) > 1;
    try {
      if (wanted && !goesAway(resource) && !isBeneathStacked)
        yield* convergeKernel(path, { wanted, previous, inPlace: remounts }, ensure === 'mounted', context);
    } catch (error) {
      if (error instanceof NotYetInEffect) yield* lines.converge(wanted);
      throw error;
    }
    yield* lines.converge(wanted);
    // The next access sets the trigger off, and must find the new line.
    if (hasTrigger(path, host) && !isUnchanged) yield* reloadIfOwed(host);
    if (!wanted || ensure !== 'mounted') return;
    requireAnswer(path, context);
    if (isBeneathStacked) reportCoveredDrift(path, wanted, context);
    else reportWriteProtection(path, wanted, context);
  },

  *refresh(resource, context, changes) {
    if (isSwap(resource) || goesAway(resource) || changes.some(({ what }) => what === 'ensure' || what === 'remount'))
      return;
    const path = realPathOf(resource, context);
    const live = filesystemAt(path, context.host);
    const { current } = new FstabLines(resource, path, context);
    if (!live || !current || !isSameFilesystem(current, current, live, context.host)) return;
    const goal = { wanted: current, previous: current, inPlace: resource.params.remounts ?? true };
    yield* convergeOptions(live, goal, context, true);
  },

  lastStep: reloadAtEnd,

  describe: describeMounts,

  leftover: inTarget,

  undo: undoMounts,
};
