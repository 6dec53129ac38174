// `puppet:` sources under `agent pull`. Content is fetched only where the checksum differs.
import {
  awaited,
  type Entry,
  type Host,
  type ReadContext,
  type ServedEntry,
  type SourceRequest,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import type { FoundSource } from './found-source.ts';

export function servedSource(served: ServedEntry): FoundSource {
  const { source: path, kind, uid, gid, mode } = served;
  // The server tells no times, so it may have changed at any.
  const times = { changedAt: Infinity, modifiedAt: 0, accessedAt: 0 };
  return { path, served, entry: { kind, uid, gid, mode, size: 0, device: -1, inode: -1, ...times } };
}

export function* findServed(request: SourceRequest, { host }: ReadContext): SyncPlan<FoundSource | undefined> {
  const served = yield* awaited(async () => host.web.fileServer?.describe(request));
  return served && servedSource(served);
}

/** The private file that holds the source's content, unless `path` has it already or is to stay as it is. */
export function* downloadIfNeeded(
  served: ServedEntry,
  { path, entry, replace }: { path: string; entry: Entry | undefined; replace: boolean },
  { files, web }: Host,
): SyncPlan<string | undefined> {
  const { digest } = served;
  if (!digest || (entry && !replace)) return undefined;
  if (entry?.kind === 'file' && files.digest(path, digest.algorithm) === digest.hex) return undefined;
  return yield* awaited(() => web.download(served, path));
}

/** The whole content, for what is only a part of a file. Undefined if the server has no such source. */
export async function readServedSource(
  source: string,
  destination: string,
  host: Host,
): Promise<{ content: Buffer; source: FoundSource } | undefined> {
  const served = await host.web.fileServer?.describe({ source, followLinks: true });
  if (!served) return undefined;
  const file = await host.web.download(served, destination);
  try {
    return { content: host.files.read({ file }), source: servedSource(served) };
  } finally {
    host.web.release(file);
  }
}
