// A mount that hides a link to its own mount point changes what its name means, so the next run would mount it again elsewhere.
import { Failure, type FstabEntry, followLinks, type Host, isBeneath, type Link } from '../../src/sdk/index.ts';
import { isBind } from '../shared/mounts/options.ts';

function linksOnTheWay(name: string, { files, mounts }: Host): string[] {
  const links: string[] = [];
  const linkAt = (each: string): Link | undefined => {
    // A mount point is no link, and its server may not answer.
    if (mounts.at(each) || files.entry(each)?.kind !== 'link') return undefined;
    links.push(each);
    return { target: files.linkTarget(each) };
  };
  followLinks('/', name, { linkAt });
  return links;
}

/** `name` is the catalog's name for the mount point, and `path` the real one. */
export function requireLinksStayVisible(name: string, path: string, wanted: FstabEntry, host: Host): void {
  const hidden = [name, wanted.target]
    .filter((each) => each !== path)
    .flatMap((each) => linksOnTheWay(each, host))
    .find((link) => isBeneath(link, path));
  if (!hidden || (isBind(wanted) && host.files.resolve(wanted.source) === path)) return;
  throw new Failure(`a mount on ${path} would hide the link ${hidden}, which leads there`, {
    hint: `name the mount point ${path} in the catalog and in fstab, or remove the link`,
  });
}
