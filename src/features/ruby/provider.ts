// The providers that stand in for a resource's own where Ruby has a part in it.
import type { Declaration } from '../../catalog/declaration.ts';
import { pathsNamedBy } from '../../catalog/named-paths.ts';
import type { Provider, Relation, Resource } from '../../sdk/contract.ts';
import { afterFilesystems } from '../../sdk/relations.ts';
import { type Delegation, Group, isEarlier, passesRefresh } from './group.ts';

/** For a resource that cannot be applied. It keeps its footprint, so that purges spare it, and a refresh stays owed to it. */
export function failingProvider({ type, title, provider }: Resource, failure: unknown): Provider {
  return {
    type,
    summary: '',
    parameters: {},
    // Ruby knows which resources of a type are the same.
    naming: { normalize: provider?.naming?.normalize, identity: () => `${title}, in Ruby` },
    footprint: provider?.footprint,
    phase: provider?.phase,
    isStateless: true,
    plan() {
      throw failure;
    },
    *refresh() {},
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
    footprint: (each) => [
      ...(base.footprint?.(each) ?? []),
      ...(resource.viaRuby === 'type' ? pathsNamedBy(each, parameters) : []),
      ...members.flatMap(({ id, path }) => (path && id !== each.index ? { path, kind: 'owns' as const } : [])),
    ],
    builtFrom: (each) => [{ ...each, params: parameters }],
    relations: ({ name }, { catalog }) => [...automatic, ...afterFilesystems(name, catalog)],
    plan: (_, context) => group.plan(context),
    refresh: own?.refreshable ? (_, context) => group.refresh(own, context) : undefined,
    lastStep: (context) => group.finish(context),
    stopsRun: () => delegation.bridge.isStopping,
  };
}
