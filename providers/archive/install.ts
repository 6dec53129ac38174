// Fetching, checking and unpacking in a staging directory, and then one change that puts it all in place.
import {
  type Action,
  type Change,
  childOf,
  componentsOf,
  type Effect,
  Failure,
  type Host,
  isBeneath,
  Missing,
  nameOf,
  type Plan,
  type PlanContext,
  parentOf,
  requireDirectory,
  run,
  selfAndAncestors,
} from '../../src/sdk/index.ts';
import { identityOfCommand } from '../shared/commands/identity.ts';
import { type Unpacker, unpackerFor } from './command.ts';
import { Placing } from './placing.ts';
import { recording, recordOf } from './record.ts';
import type { Params } from './schema.ts';
import { isRemote, obtain, release, requireLocalFile, sealOf, shown, sumLike, wantedSum } from './source.ts';
import { Staging } from './staging.ts';

interface Wanted {
  name: string;
  /** The real path of the archive. */
  path: string;
  params: Params;
  /** False if the archive that is there will do. */
  fetches: boolean;
}

interface Job extends Wanted {
  source: string;
  /** The real path of the directory that is filled. */
  directory: string;
  unpacker: Unpacker | undefined;
  /** Whether the archive is not kept. */
  cleans: boolean;
  /** That of the archive, if it is. */
  mode: number;
}

function jobFor(wanted: Wanted, context: PlanContext): Job {
  const { files } = context.host;
  const { name, path, params, fetches } = wanted;
  const source = fetches ? params.source : path;
  if (source === undefined) throw new Missing(`${name} is missing or has another checksum, and there is no 'source'`);
  const local = isRemote(source, context) ? undefined : files.entry(requireLocalFile(source, context));
  const mode = local && params.user === undefined && params.group === undefined ? local.mode & 0o755 : 0o644;
  const unpacker = params.extract ? unpackerFor(name, params) : undefined;
  if (unpacker && !context.host.which(unpacker.program))
    throw new Missing(`${unpacker.program} is not installed`, { hint: 'declare its package' });
  const directory = unpacker ? files.resolve(params.extract_path ?? '/') : parentOf(path);
  const cleans = fetches && unpacker !== undefined && params.creates !== undefined && params.cleanup !== false;
  return { ...wanted, source, directory, unpacker, cleans, mode };
}

function changeFor(
  { path, source, fetches, directory, unpacker, cleans, params }: Job,
  host: Host,
): Omit<Change, 'actions'> {
  const properties = {
    source: fetches ? shown(source) : undefined,
    checksum: params.checksum,
    extract_path: unpacker && directory,
    user: params.user,
    group: params.group,
  };
  const from = !host.files.entry(path) ? 'absent' : fetches ? 'outdated' : 'packed';
  return { what: 'ensure', from, to: !unpacker ? 'present' : cleans ? 'unpacked' : 'unpacked and kept', properties };
}

/** A dry run has not seen the archive. One with `creates` in a directory of its own is taken to fill only that. */
function prediction({ name, path, directory, unpacker, cleans, params: { creates } }: Job, host: Host): Action {
  const why = `the archive ${name} is not ${unpacker ? 'unpacked' : 'fetched'} in a dry run`;
  const effects: Effect[] = [{ kind: 'assume', key: `archive ${name}`, value: true }];
  if (!cleans) effects.push({ kind: 'filled', tree: path, why });
  if (unpacker) {
    const real = creates && host.files.resolve(creates);
    const isStripped = unpacker.flags.some((flag) => /^(--strip|-j)/.test(flag));
    const top = real && !isStripped && isBeneath(real, directory) && componentsOf(real)[componentsOf(directory).length];
    effects.push(
      { kind: 'unknown' },
      { kind: 'filled', tree: top ? childOf(directory, top) : directory, why, staysItself: !top },
    );
  }
  return { ...run({ argv: [unpacker?.program ?? 'true'] }, effects), undo: false };
}

async function* stage({ source, params, fetches, mode }: Job, staging: Staging, context: PlanContext): Plan {
  const { host } = context;
  const sum = fetches && params.checksum_verify ? await wantedSum(params, context) : undefined;
  const file = await obtain(source, params, context, { destination: staging.archive, sum });
  try {
    const common = { path: staging.archive, mode, secret: false, backup: false, undo: false } as const;
    yield { unreported: [{ kind: 'write', ...common, content: { file } }] };
  } finally {
    release(file, host);
  }
  const actual = sum && sumLike(sum, staging.archive, host);
  if (actual !== sum) throw new Failure(`${shown(source)} has the checksum ${actual}, but should have ${sum}`);
}

function keeping({ path, fetches, cleans, mode }: Job, { archive: file }: Staging, host: Host): Action[] {
  if (cleans) return host.files.entry(path) ? [{ kind: 'remove', path }] : [];
  return fetches ? [{ kind: 'write', path, content: { file }, mode, secret: false }] : [];
}

export async function* install(wanted: Wanted, context: PlanContext): Plan {
  const { host } = context;
  const { files } = host;
  const job = jobFor(wanted, context);
  const { name, path, params, directory, unpacker, cleans } = job;
  const { creates } = params;
  const as = unpacker && identityOfCommand({ params }, host);
  const parents = selfAndAncestors(parentOf(path)).filter((each) => !files.entry(each));
  if (!parents.includes(directory)) requireDirectory(directory, host);
  const staging = new Staging(directory, nameOf(path), as, host);
  const change = changeFor(job, host);
  const before = recordOf(name, host);
  const lacking = (): Failure => new Failure(`the archive does not make ${creates}, which 'creates' names`);
  const making = parents.toReversed().map((each): Action => ({ kind: 'mkdir', path: each, mode: 0o755 }));
  try {
    yield { unreported: [...making, ...staging.making()] };
    if (!host.isOnDisk(staging.root)) {
      const vanishing: Effect[] = [staging.tree, staging.root].map((each) => ({
        kind: 'remove',
        path: each,
        isDirectory: true,
      }));
      return yield {
        ...change,
        actions: [{ ...run({ argv: ['rm'] }, vanishing), undo: false }, prediction(job, host)],
      };
    }
    yield* stage(job, staging, context);
    const seal =
      !cleans && (params.checksum ?? params.checksum_url) ? sealOf(staging.archive, params, host) : undefined;
    if (unpacker) yield { unreported: staging.unpacking(unpacker) };
    const placing = unpacker && new Placing(staging.tree, directory, as, new Set(before.brought), host);
    if (creates && placing?.lacks(creates)) throw lacking();
    const actions = [
      recording(name, { isUnfinished: true }, host),
      ...(placing?.actions ?? []),
      ...keeping(job, staging, host),
      ...staging.clearing(),
      recording(name, { isUnfinished: undefined, seal, brought: placing?.brought }, host),
    ];
    const detail = placing && `${placing.files} file${placing.files === 1 ? '' : 's'}, ${placing.replaced} replaced`;
    yield { ...change, detail, actions };
  } catch (error) {
    yield { unreported: staging.clearing() };
    throw error;
  }
  if (unpacker && creates && !files.entry(files.resolve(creates))) throw lacking();
}
