// When an archive is blamed for a `creates` that is not there.
import {
  type Catalog,
  Failure,
  type Host,
  type PlanContext,
  type Resource,
  selfAndAncestors,
} from '../../src/sdk/index.ts';
import type { Params } from './schema.ts';

export const lacking = (creates: string): Failure =>
  new Failure(`the archive does not make ${creates}, which 'creates' names`);

export const exists = (creates: string, { files }: Host): boolean => files.entry(files.resolve(creates)) !== undefined;

/** Whether another resource makes that path, or a link on the way to it. */
export function isMadeByAnother(creates: string, { catalog: { paths }, outcomeOf }: PlanContext): boolean {
  return selfAndAncestors(creates).some((path) =>
    paths
      .at(paths.resolve(path))
      .some(
        ({ kind, absent, linkTo, resource }) =>
          kind === 'owns' && !absent && (path === creates || (linkTo && outcomeOf(resource) !== 'applied')),
      ),
  );
}

/** The archives that this run has unpacked, and whose `creates` is left to what comes later. */
export const awaitingCreates = (catalog: Catalog): Set<Resource<Params>> =>
  catalog.once('archives awaiting creates', () => new Set());

/** In a compiled catalog any later command may make it, so it is judged once all have run. */
export function judgeCreates(context: PlanContext): void {
  const awaiting = awaitingCreates(context.catalog);
  for (const resource of awaiting) {
    const { creates } = resource.params;
    if (creates && !exists(creates, context.host) && !isMadeByAnother(creates, context))
      context.onBehalfOf(resource).fail(lacking(creates));
  }
  awaiting.clear();
}
