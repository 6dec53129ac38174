// A mount that hides a link to its own mount point changes what its name means, so the next run would mount it again elsewhere.
import { Failure, type Files, type FstabEntry, isBeneath, type PlanContext, rebased } from '../../src/sdk/index.ts';
import { isBind } from '../shared/mounts/options.ts';
import { originsOf } from '../shared/mounts/origins.ts';
import { livesInMemory } from '../shared/mounts/types.ts';

/** `name` is the catalog's name for the mount point, and `path` the real one. */
export function checkLinksStayVisible(name: string, path: string, wanted: FstabEntry, context: PlanContext): void {
  const { files } = context.host;
  const hint = `name the mount point ${path} in the catalog and in fstab`;
  const links = [name, wanted.target].filter((each) => each !== path).flatMap((each) => files.linksOnTheWayTo(each));
  for (const link of new Set(links.filter((each) => isBeneath(each, path)))) {
    const isHeld = holdsSameLink(wanted, path, link, files);
    if (isHeld === false)
      throw new Failure(`a mount on ${path} would hide the link ${link}, which leads there`, { hint });
    if (isHeld === undefined)
      context.warn(`unless the new filesystem holds the link ${link} too, the next run will mount it elsewhere`, hint);
  }
}

/** Undefined where only mounting it would tell, as with a disk or a share. */
function holdsSameLink(wanted: FstabEntry, path: string, link: string, files: Files): boolean | undefined {
  if (!isBind(wanted) && wanted.type !== 'overlay') return livesInMemory(wanted.type) ? false : undefined;
  const targets = originsOf(wanted)
    .map((origin) => files.locate(rebased(link, path, origin)))
    .filter((each) => files.entry(each)?.kind === 'link')
    .map((each) => files.linkTarget(each));
  if (targets.length === 0) return false;
  return targets.every((target) => target === files.linkTarget(link)) ? true : undefined;
}
