// The providers that stand in for a resource's own where Ruby has a part in it.
import type { Declaration } from '../../catalog/declaration.ts';
import { pathsNamedBy } from '../../catalog/named-paths.ts';
import type { Relation, Resource } from '../../sdk/catalog.ts';
import type { Provider } from '../../sdk/contract.ts';
import { afterFilesystems } from '../../sdk/relations.ts';
import { type Delegation, Group, isEarlier, passesRefresh } from './group.ts';

/** For a resource that cannot be applied. It keeps its claims, so that purges spare it, and a refresh stays owed to it. */
export function failingProvider({ type, title, provider }: Resource, failure: unknown): Provider {
  return {
    type,
    summary: '',
    parameters: {},
    // Ruby knows which resources of a type are the same.
    naming: { normalize: provider?.naming?.normalize, identity: () => `${title}, in Ruby` },
    dependencies: { claims: provider?.dependencies?.claims, late: provider?.dependencies?.late },
    plan() {
      throw failure;
    },
    hooks: { *refresh() {} },
  };
}

export function rubyProvider(delegation: Delegation, { parameters }: Declaration): Provider {
  const { resource, members, resources } = delegation;
  const base = failingProvider(resource, undefined);
  const group = new Group(delegation);
  const own = members.find(({ id }) => id === resource.index);
  const automatic = members
    .flatMap(({ links }) => links)
    .flatMap((link): Relation[] => {
      const other = resources[link.id];
      const direction = isEarlier(link) ? 'after' : 'before';
      return other ? [{ direction, other, why: `auto${link.kind}`, refresh: passesRefresh(link) }] : [];
    });
  return {
    ...base,
    dependencies: {
      ...base.dependencies,
      claims: (each) => [
        ...(base.dependencies?.claims?.(each) ?? []),
        ...(resource.viaRuby === 'type' ? pathsNamedBy(each, parameters) : []),
        ...members.flatMap(({ id, path }) => (path && id !== each.index ? { path, kind: 'entry' as const } : [])),
      ],
      builtFrom: (each) => [{ ...each, params: parameters }],
      relations: ({ name }, { catalog }) => [...automatic, ...afterFilesystems(name, catalog)],
    },
    plan: (_, context) => group.plan(context),
    hooks: {
      refresh: own?.refreshable ? (_, context) => group.refresh(own, context) : undefined,
      finish: (context) => group.finish(context),
      stopsRun: () => delegation.bridge.isStopping,
    },
  };
}
