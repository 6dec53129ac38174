// What a dry run can still show of a resource that it cannot predict: its declaration.
import { isMapping, listOf, type Mapping } from '../common/collections.ts';
import type { Action } from '../host/actions.ts';
import type { Catalog, Change, Resource } from '../sdk/contract.ts';

/** Its actions are only for the diff, and are never performed. */
export function outlineOf(resource: Resource, { paths }: Catalog): Pick<Change, 'properties' | 'actions' | 'showDiff'> {
  const params: Mapping = isMapping(resource.params) ? resource.params : {};
  const given = (resource.provider?.outline ?? []).flatMap((name) =>
    params[name] === undefined ? [] : [[name, params[name]] as const],
  );
  const { content, ...others } = Object.fromEntries(given);
  const isWritten = params.ensure !== 'absent' && (typeof content === 'string' || Buffer.isBuffer(content));
  const actions: Action[] = isWritten
    ? [{ kind: 'write', path: paths.resolve(resource.name), content: Buffer.from(content) }]
    : [];
  return {
    properties: Object.fromEntries(Object.entries(others).map(([name, value]) => [name, listOf(value).join(',')])),
    actions,
    showDiff: resource.sensitive.length === 0 && params.show_diff !== false && params.replace !== false,
  };
}
