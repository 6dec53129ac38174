// Which packages may be installed early, ahead of the config files of others.
// A new package passes only whole files that are named after a package which the same call installs first, and not after itself.
// No relationship may order it after them, and it may neither need nor recommend their package, even through others.
import { type Catalog, type Follower, type PlanContext, type Resource, unlessFailing } from '../../src/sdk/index.ts';
import { operationOf, type Package } from './backend.ts';
import { backendOf } from './backends.ts';
import { stateOf } from './state.ts';

/** `NAME`, `NAME.conf` or what is beneath `NAME`. Not what is beneath `NAME.d`, where other packages put their files. */
const IN_CONFIG_PLACE = /^\/(?:etc\/default|etc|opt|srv)\/([^/]+)(\/.*)?$/s;

/** Nothing on the host can be using it yet. */
function isNew(resource: Package, context: PlanContext): boolean {
  const { name, params } = resource;
  if (operationOf(params) !== 'install' || params.ensure === 'unmanaged') return false;
  const isAbsent = (): boolean =>
    ['absent', 'config-files'].includes(stateOf(resource, context).state) &&
    !backendOf(params, context).hasSubstitute(name, context);
  return unlessFailing(isAbsent) ?? false;
}

/** The path of a resource that does nothing but set the whole content of one file. */
function wholeFileOf(resource: Resource, { paths }: Catalog): string | undefined {
  const [claim, ...others] = paths.of(resource);
  const isPlain = claim?.kind === 'owns' && claim.setsContent && !claim.recursive && !claim.absent;
  return isPlain && others.length === 0 && !resource.unsupported ? claim.path : undefined;
}

/** The one of these packages that the path is named after. */
function ownerOf(path: string, names: Set<string>): string | undefined {
  const [, name = '', beneath] = IN_CONFIG_PLACE.exec(path) ?? [];
  return [name, ...(beneath ? [] : [name.replace(/\.[^.]*$/, '')])].find((each) => names.has(each));
}

export async function overtaking(
  batch: Package[],
  following: Iterable<Follower>,
  context: PlanContext,
): Promise<Package[]> {
  const broughtBy = unlessFailing(() => backendOf(batch[0]?.params ?? {}, context).broughtBy);
  if (!broughtBy) return [];
  const coming = new Set(batch.filter((each) => isNew(each, context)).map(({ name }) => name));
  if (coming.size === 0) return [];
  const passed: { owner: string; path: string }[] = [];
  const candidates: { resource: Package; passes: number }[] = [];
  for (const { resource, mayJoin } of following) {
    if (mayJoin) {
      const isNamed = passed.some(({ path }) => path.split(/[/.]/).includes(resource.name));
      if (isNamed || !isNew(resource, context)) break;
      candidates.push({ resource, passes: passed.length });
      coming.add(resource.name);
    } else {
      const path = wholeFileOf(resource, context.catalog);
      const owner = path && ownerOf(path, coming);
      if (!owner) break;
      passed.push({ owner, path });
    }
  }
  const resources = candidates.map(({ resource }) => resource);
  if (resources.length === 0) return [];
  const broughtWith = await broughtBy(resources, context);
  const firstAffected = candidates.findIndex(({ resource, passes }) => {
    const brought = broughtWith(resource.name);
    // A package's config is often read by a part of it, such as nginx-common.
    const isBrought = (owner: string): boolean =>
      !brought || brought.some((name) => name === owner || name.startsWith(`${owner}-`));
    return passed.slice(0, passes).some(({ owner }) => isBrought(owner));
  });
  return firstAffected < 0 ? resources : resources.slice(0, firstAffected);
}
