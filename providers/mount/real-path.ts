// A Mount's name must lead to one place for the whole run, and to a place of its own. Otherwise the real path is asked for.
import {
  Failure,
  type Host,
  isBeneath,
  locallyResolved,
  type ReadContext,
  type Resource,
  selfAndAncestors,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { goesAway, isSwap, type Params } from './schema.ts';

type Mount = Resource<Params>;

function linksTo(name: string, { files }: Host): string[] {
  return unlessFailing(() => files.linksOnTheWayTo(name)) ?? [];
}

/** Why a Mount must fail before the run's first change, if it must. */
export function refusalOfName(resource: Mount, context: ReadContext): { message: string; hint: string } | undefined {
  const { catalog, host } = context;
  const { name } = resource;
  if (isSwap(resource)) return undefined;
  const real = catalog.paths.resolve(name, true);
  if (real === name) return undefined;
  const hint = goesAway(resource)
    ? `if ${real} is meant, write that; to retire ${name}, do so in a run before the link is made, then drop this resource`
    : `write ${real} in place of ${name}`;

  const today = locallyResolved(name, host);
  const link = [today, ...linksTo(name, host)]
    .flatMap(selfAndAncestors)
    .flatMap((path) => catalog.paths.at(path))
    .find(({ linkTo }) => linkTo !== undefined);
  // The line of a Mount that goes may date from before the link, and must not vouch for what is mounted behind it.
  if (link && (today !== real || goesAway(resource)))
    return { message: `${link.resource.ref} makes a link that leads ${name} to ${real}`, hint };

  const twin = catalog.paths.at(real).find(({ kind, resource: other }) => kind === 'mounts' && other !== resource);
  return twin && { message: `a link leads ${name} to ${real}, the mount point of ${twin.resource.ref}`, hint };
}

/** Once the mount hid such a link, the name would lead elsewhere. `path` is where it leads now. */
export function requireNoHiddenLink(name: string, path: string, host: Host): void {
  const hidden = name === path ? undefined : linksTo(name, host).find((link) => isBeneath(link, path));
  if (!hidden) return;
  throw new Failure(`a mount on ${path} would hide the link ${hidden}, by which ${name} leads there`, {
    hint: `write ${path} in place of ${name}, in the catalog and in fstab`,
  });
}
