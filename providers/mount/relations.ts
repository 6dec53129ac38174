import { isBeneath, isWithin, tidyPath } from '../../src/common/paths.ts';
import { unlessFailing } from '../../src/common/problem.ts';
import type { Relation, Resource, Survey } from '../../src/provider/contract.ts';
import { afterEntry, afterParentOf, afterUsing } from '../shared/order.ts';
import { FSTAB, keeperOf, Listing } from './listing.ts';
import { splitOptions, valueIn } from './options.ts';
import { isLocalPath, liveOriginsOf, originsOf, type Recipe, UNSPECIFIED } from './origins.ts';
import { declaredRecipe, goesAway, isSwap, type Params } from './schema.ts';

type Mount = Resource<Params>;

/** What the catalog says of it, and for the rest its line. */
export function recipeOf(resource: Mount, survey: Survey): Recipe {
  const path = survey.catalog.paths.resolve(resource.name, true);
  const declared = declaredRecipe(resource.params);
  const isWhole = declared.source !== undefined && declared.options !== undefined && declared.type !== undefined;
  const listed = isWhole ? undefined : unlessFailing(() => new Listing(resource, path, survey).current);
  return { ...UNSPECIFIED, ...listed, ...declared };
}

function beforeMounting(resource: Mount, survey: Survey): Relation[] {
  const { catalog } = survey;
  const { paths } = catalog;
  const real = paths.resolve(resource.name, true);
  // The File on the mount point orders itself; a link that leads there comes first.
  const link = real === paths.resolve(resource.name) ? [] : afterEntry(resource.name, catalog);
  const around = new Set([...afterParentOf(resource.name, catalog), ...afterParentOf(real, catalog)]);
  const recipe = recipeOf(resource, survey);
  const others = [recipe.source, valueIn(splitOptions(recipe.options), 'credentials') ?? '']
    .filter(isLocalPath)
    .map(tidyPath);
  const needs = [...new Set([...originsOf(recipe), ...others])].flatMap((path) => afterUsing(path, catalog));
  return [...link, ...around, ...needs.filter(({ other }) => other !== resource)];
}

/** Taking mounts away goes from the inside out, and what one is made from goes only after it. */
function aroundUnmounting(resource: Mount, survey: Survey): Relation[] {
  const { catalog, host } = survey;
  const real = (path: string): string => catalog.paths.resolve(path, true);
  const leaving = catalog.once('mounts that go', () =>
    catalog
      .all<Params>('Mount')
      .filter((other) => goesAway(other) && !isSwap(other))
      .map((other) => {
        const point = real(other.name);
        const live = host.mounts.at(point);
        const inUse = live ? liveOriginsOf(live, host) : [];
        return { other, point, origins: [...originsOf(recipeOf(other, survey)).map(real), ...inUse] };
      }),
  );
  const path = real(resource.name);
  const keeper = keeperOf(resource, path, survey);
  if (keeper)
    return [{ direction: 'before', other: keeper, why: 'is an old name of its mount point', orderOnly: true }];
  const inner = leaving.filter(
    ({ other, point, origins }) =>
      other !== resource && (isBeneath(point, path) || origins.some((origin) => isWithin(origin, path))),
  );
  const own =
    leaving.find(({ other }) => other === resource)?.origins.filter((origin) => !isWithin(origin, path)) ?? [];
  const removals = catalog
    .once('entries that may remove', () =>
      catalog.paths.all.filter(({ kind, absent, recursive }) => kind === 'entry' && (absent || recursive)),
    )
    .filter((claim) => own.some((origin) => isWithin(origin, claim.path)));
  return [
    ...inner.map(({ other }): Relation => ({ direction: 'after', other, why: 'is unmounted first', strength: 'firm' })),
    ...removals.map(
      ({ resource: other, absent }): Relation => ({
        direction: 'before',
        other,
        why: 'is made from that',
        strength: absent ? 'firm' : 'weak',
        orderOnly: !absent,
      }),
    ),
  ];
}

export function mountRelations(resource: Mount, survey: Survey): Relation[] {
  const table = afterEntry(resource.params.target ?? FSTAB, survey.catalog);
  return isSwap(resource)
    ? table
    : [...table, ...(goesAway(resource) ? aroundUnmounting : beforeMounting)(resource, survey)];
}
