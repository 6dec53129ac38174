// Whether a catalog is one that has been taken back.
import { existsSync } from 'node:fs';
import { digestOf } from '../../catalog/digest.ts';
import { Interrupted } from '../../common/problem.ts';
import type { Prepared } from '../../engine/prepare.ts';
import type { Host } from '../../host/host.ts';
import type { Fingerprint, Rejection } from '../../store/rejections.ts';

export async function fingerprintOf({ declared, graph, settings }: Prepared, host: Host): Promise<Fingerprint> {
  const { catalog } = graph;
  const sources: Record<string, string> = {};
  for (const resource of catalog.resources) {
    if (!resource.provider?.sourceStamp || (resource.unsupported && !resource.isAwaiting) || resource.leftOut) continue;
    try {
      const stamp = await resource.provider.sourceStamp(resource, { catalog, host, settings });
      if (stamp !== undefined) sources[resource.ref] = stamp;
    } catch (error) {
      // The resource's own plan reports what is wrong with its source.
      if (error instanceof Interrupted) throw error;
    }
  }
  const { revision } = declared;
  return {
    file: revision?.path ?? declared.file,
    origin: catalog.origin,
    revision,
    digest: digestOf(declared),
    sources,
  };
}

/** A source that cannot be had now is no sign of a change. */
export function isSameCatalog(now: Fingerprint, then: Fingerprint): boolean {
  return now.digest === then.digest && Object.entries(now.sources).every(([ref, stamp]) => then.sources[ref] === stamp);
}

/** The rejections that stand once another catalog is let through. `origin` is that catalog's. */
export function afterAdmitting(origin: string | undefined, isTimed: boolean, rejections: Rejection[]): Rejection[] {
  const isFollowed = (each: Rejection): boolean =>
    each.origin === origin || (each.origin?.startsWith('/') === true && !existsSync(each.origin));
  return rejections
    .filter((each) => origin === undefined || each.origin !== origin)
    .map((each) => ({
      ...each,
      isLatestToConfirm: each.isLatestToConfirm && !isTimed,
      isOutdated: each.isOutdated || isFollowed(each) || undefined,
    }));
}
