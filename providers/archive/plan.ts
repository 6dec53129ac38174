import { Failure, type Plan, type PlanContext, type Resource } from '../../src/sdk/index.ts';
import { awaitingCreates, exists, isMadeByAnother } from './creates.ts';
import { install } from './install.ts';
import { isHalfUndone, recording, recordOf } from './record.ts';
import { type Params, settled } from './schema.ts';
import { sealOf, sumLike, wantedSum } from './source.ts';

export async function* planArchive(resource: Resource<Params>, context: PlanContext): Plan {
  const { host, catalog } = context;
  const { files } = host;
  const { name } = resource;
  const params = settled(resource.params);
  const { creates, checksum, checksum_url: checksumUrl } = params;
  if (host.assumed(`archive ${name}`)) return;
  const awaiting = awaitingCreates(catalog);
  if (context.outcomeOf(resource) !== 'applied') awaiting.delete(resource);
  if (awaiting.has(resource)) return;
  const path = params.ensure === 'absent' ? files.locate(name) : files.resolve(name);
  const entry = files.entry(path);
  if (entry && entry.kind !== 'file' && entry.kind !== 'link')
    throw new Failure(`${name} is not a file`, {
      hint: "the title or 'path' names the archive, and 'extract_path' the directory",
    });
  if (params.ensure === 'absent') {
    if (entry) yield { what: 'ensure', from: 'present', to: 'absent', actions: [{ kind: 'remove', path }] };
    return;
  }

  const { isUnfinished, seal, checksum: unpacked } = recordOf(name, host);
  const isComparable =
    !catalog.fromPuppet && params.extract && params.checksum_verify && checksum?.length === unpacked?.length;
  const isStale = isUnfinished || isHalfUndone(name, host) || (isComparable && checksum !== unpacked);
  const isCreated = creates !== undefined && exists(creates, host);
  if (!entry && isCreated && !isStale) return;
  let isGood = entry !== undefined;
  if (isGood && (checksum ?? checksumUrl) !== undefined && !(checksum && sumLike(checksum, path, host) === checksum)) {
    const now = sealOf(path, params, host);
    if (now !== seal) {
      const sum = await wantedSum(params, context);
      isGood = sum !== undefined && sumLike(sum, path, host) === sum;
      if (isGood) yield { unreported: [recording(name, { seal: now }, host)] };
    }
  }
  if (isGood && !isStale && (isCreated || !params.extract || creates === undefined)) return;
  const mayComeLater =
    params.extract && creates !== undefined && (catalog.fromPuppet || isMadeByAnother(creates, context));
  yield* install({ name, path, params, fetches: !isGood, mustMake: mayComeLater ? undefined : creates }, context);
  if (mayComeLater && !host.assumed(`archive ${name}`) && !exists(creates, host)) awaiting.add(resource);
}
