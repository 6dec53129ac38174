// What the plan of a file would fail for, as far as the checkout shows.
import { type ReadContext, type Resource, unlessFailing, type ValidationIssue } from '../../../src/sdk/index.ts';
import { foreseeAbsent } from '../../shared/accounts/absent.ts';
import { isFromCheckout, missingFromCheckout } from '../../shared/checkout.ts';
import { linkTargetOf, type Params } from './schema.ts';
import { contradictionsIn } from './shortfalls.ts';
import { existingSources, noSourceAmong, requireSuitable, selectionFor } from './source.ts';

/** A list fails only if none of it exists. */
export function missingSources(
  resource: Resource,
  sources: string[] | undefined,
  context: ReadContext,
  selection = { follow: true },
): ValidationIssue[] {
  if (!sources?.every((source) => isFromCheckout(source, resource, context))) return [];
  return missingFromCheckout(resource, 'source', () =>
    existingSources(sources, context, selection).length > 0 ? undefined : noSourceAmong(sources, context),
  );
}

/** A file that the catalog does not make may not be there to be owned, and of several owners one may do. */
function absentOwners({ params }: Resource<Params>, { catalog }: ReadContext): ValidationIssue[] {
  const { ensure, content, source, owner, group } = params;
  if ((ensure ?? content ?? source ?? linkTargetOf(params)) === undefined) return [];
  return [
    ...(owner?.length === 1 ? foreseeAbsent('User', owner, 'owner', catalog) : []),
    ...(group?.length === 1 ? foreseeAbsent('Group', group, 'group', catalog) : []),
  ];
}

export function foreseeFile(resource: Resource<Params>, context: ReadContext): ValidationIssue[] {
  const { params } = resource;
  const { ensure, source } = params;
  if (ensure === 'absent') return [];
  const selection = selectionFor(params);
  const isKnown = source?.every((each) => isFromCheckout(each, resource, context));
  const found = source && isKnown ? unlessFailing(() => existingSources(source, context, selection))?.[0] : undefined;
  if (found) requireSuitable(found, ensure);
  const kind = linkTargetOf(params) !== undefined ? 'link' : ensure === 'directory' ? ensure : found?.entry.kind;
  return [
    ...(found ? [] : missingSources(resource, source, context, selection)),
    ...absentOwners(resource, context),
    ...(context.catalog.fromPuppet ? [] : contradictionsIn(params, kind)),
  ];
}
