// What a dry run can still show of a resource that it cannot predict: its declaration.
import { isMapping, listOf, type Mapping } from '../common/collections.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { Change, ReadContext, Resource } from '../sdk/contract.ts';
import { hasSensitiveValue } from '../sdk/sensitive-values.ts';

/** Its actions are only for the diff, and are never performed. */
export function outlineOf(
  resource: Resource,
  context: ReadContext,
): Pick<Change, 'properties' | 'actions' | 'showDiff'> {
  const params: Mapping = isMapping(resource.params) ? resource.params : {};
  const given = (resource.provider?.outline ?? []).flatMap((name) =>
    params[name] === undefined ? [] : [[name, params[name]] as const],
  );
  const { content: inline, ...others } = Object.fromEntries(given);
  const { catalog } = context;
  const isAbsent = params.ensure === 'absent';
  const isSecret = hasSensitiveValue(resource, catalog);
  const made = isAbsent ? undefined : unlessFailing(() => resource.provider?.outlineContent?.(resource, context));
  const content = typeof inline === 'string' || Buffer.isBuffer(inline) ? Buffer.from(inline) : made?.content;
  const actions: Action[] =
    content && !isAbsent && params.replace !== false
      ? [{ kind: 'write', path: catalog.paths.resolve(resource.name), content, parts: made?.parts }]
      : [];
  const listed = Object.entries({ ...others, source: isSecret ? undefined : made?.sources });
  return {
    properties: Object.fromEntries(listed.map(([name, value]) => [name, listOf(value).join(',')])),
    actions,
    showDiff: !isSecret && params.show_diff !== false,
  };
}
