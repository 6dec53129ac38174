// What the plan of a file would fail for, as far as the checkout shows.
import { type ReadContext, type Resource, unlessFailing, type ValidationIssue } from '../../../src/sdk/index.ts';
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
    ...(context.catalog.fromPuppet ? [] : contradictionsIn(params, kind)),
  ];
}
