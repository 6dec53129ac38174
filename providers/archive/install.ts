// Fetching, checking and unpacking in a staging directory, and then one change that puts it all in place.
import { randomUUID } from 'node:crypto';
import {
  type Action,
  type Change,
  credentialsInUrls,
  type Effect,
  Failure,
  type Host,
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
import { exists, lacking } from './creates.ts';
import { Placing } from './placing.ts';
import { recording, recordOf } from './record.ts';
import type { Params } from './schema.ts';
import { isRemote, obtain, release, requireLocalFile, sealOf, shown, sumLike, wantedSum } from './source.ts';
import { Staging } from './staging.ts';
import { isStripped, wayTo } from './tree.ts';

interface Wanted {
  name: string;
  /** The real path of the archive. */
  path: string;
  params: Params;
  /** False if the archive that is there will do. */
  fetches: boolean;
  /** `creates`, unless something else may make it. */
  mustMake: string | undefined;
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
  const isPrivate = !context.catalog.fromPuppet && (params.username || credentialsInUrls(source).length > 0);
  const mode = local ? local.mode & 0o755 : isPrivate ? 0o600 : 0o644;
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
function prediction({ name, path, directory, unpacker, cleans, params }: Job, host: Host): Action {
  const why = `the archive ${name} is not ${unpacker ? 'unpacked' : 'fetched'} in a dry run`;
  const effects: Effect[] = [{ kind: 'assume', key: `archive ${name}`, value: true }];
  if (!cleans) effects.push({ kind: 'filled', tree: path, why });
  if (unpacker) {
    const [top] = isStripped(name, params)
      ? []
      : wayTo(params.creates && host.files.resolve(params.creates), directory);
    effects.push({ kind: 'unknown' }, { kind: 'filled', tree: top ?? directory, why, staysItself: !top });
  }
  return { ...run({ argv: [unpacker?.program ?? 'true'] }, effects), undo: false };
}

const mismatch = (source: string, actual: string | undefined, sum: string | undefined): string =>
  `${shown(source)} has the checksum ${actual}, but should have ${sum}`;

/** For a dry run, which fetches nothing. It is `Missing`, since an earlier command might have rebuilt the source. */
async function checkLocalSource({ source, params, fetches }: Job, context: PlanContext): Promise<void> {
  const needed = [source, (params.checksum ? undefined : params.checksum_url) ?? []].flat();
  if (!fetches || !params.checksum_verify || needed.some((each) => isRemote(each, context))) return;
  const sum = await wantedSum(params, context);
  const actual = sum && sumLike(sum, requireLocalFile(source, context), context.host);
  if (actual !== sum) throw new Missing(mismatch(source, actual, sum));
}

async function* stage({ source, params, fetches }: Job, staging: Staging, context: PlanContext): Plan {
  const { host } = context;
  const sum = fetches && params.checksum_verify ? await wantedSum(params, context) : undefined;
  const file = await obtain(source, params, context, { destination: staging.archive, sum });
  try {
    // Whoever unpacks must read it. Its directory keeps others out.
    const common = { path: staging.archive, mode: 0o644, secret: false, backup: false, undo: false } as const;
    yield { unreported: [{ kind: 'write', ...common, content: { file } }] };
  } finally {
    release(file, host);
  }
  const actual = sum && sumLike(sum, staging.archive, host);
  if (actual !== sum) throw new Failure(mismatch(source, actual, sum));
}

function keeping({ path, fetches, cleans, mode }: Job, { archive: file }: Staging, host: Host): Action[] {
  if (cleans) return host.files.entry(path) ? [{ kind: 'remove', path }] : [];
  return fetches ? [{ kind: 'write', path, content: { file }, mode, secret: false }] : [];
}

export async function* install(wanted: Wanted, context: PlanContext): Plan {
  const { host } = context;
  const { files } = host;
  const job = jobFor(wanted, context);
  const { name, path, params, directory, unpacker, cleans, mustMake } = job;
  const as = unpacker && identityOfCommand({ params }, host);
  const parents = selfAndAncestors(parentOf(path)).filter((each) => !files.entry(each));
  if (!parents.includes(directory)) requireDirectory(directory, host);
  const staging = new Staging(directory, nameOf(path), as, host);
  const change = changeFor(job, host);
  const before = recordOf(name, host);
  const making = parents.toReversed().map((each): Action => ({ kind: 'mkdir', path: each, mode: 0o755 }));
  try {
    yield { unreported: [...making, ...staging.making()] };
    if (!host.isOnDisk(staging.root)) {
      await checkLocalSource(job, context);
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
    const checksum = unpacker && sumLike(params.checksum ?? '', staging.archive, host);
    const id = randomUUID();
    if (unpacker) yield { unreported: staging.unpacking(unpacker) };
    const placing = unpacker && new Placing(staging.tree, directory, as, new Set(before.brought), host);
    if (mustMake && placing?.lacks(mustMake)) throw lacking(mustMake);
    const actions = [
      recording(name, { isUnfinished: true }, host),
      ...(placing?.actions ?? []),
      ...keeping(job, staging, host),
      ...staging.clearing(unpacker && { type: 'Archive', record: { name, id } }),
      recording(name, { isUnfinished: undefined, seal, checksum, id, brought: placing?.brought }, host),
    ];
    const detail = placing && `${placing.files} file${placing.files === 1 ? '' : 's'}, ${placing.replaced} replaced`;
    yield { ...change, detail, actions };
  } catch (error) {
    yield { unreported: staging.clearing() };
    throw error;
  }
  if (unpacker && mustMake && !exists(mustMake, host)) throw lacking(mustMake);
}
