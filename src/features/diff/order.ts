// Order changes the host only among the resources that edit one file, and among commands.
import { append, unique } from '../../common/collections.ts';
import type { Resource } from '../../sdk/contract.ts';
import type { Revision } from './revision.ts';

/** In the order of a run, as far as that is known without a host. */
function sequencesOf({ prepared }: Revision): Map<string, Resource[]> {
  const { catalog, order } = prepared.graph;
  const sequences = new Map<string, Resource[]>();
  for (const { resource, role } of order.steps) {
    if (role !== 'main' || resource.leftOut) continue;
    if (resource.type === 'Exec') append(sequences, 'commands', resource);
    for (const { kind, path } of catalog.paths.of(resource)) if (kind === 'edits') append(sequences, path, resource);
  }
  return sequences;
}

/** Gives a resource the neighbour that has overtaken it. So one move is one entry, however far it goes. */
export function overtaken(old: Revision, wanted: Revision): Map<Resource, Resource> {
  const found = new Map<Resource, Resource>();
  const earlier = sequencesOf(old);
  for (const [name, sequence] of sequencesOf(wanted)) {
    const ranks = new Map(unique(earlier.get(name) ?? []).map((each, rank) => [old.keyOf(each), rank]));
    let previous: { resource: Resource; rank: number } | undefined;
    for (const resource of sequence) {
      const rank = ranks.get(wanted.keyOf(resource));
      if (rank === undefined) continue;
      if (previous && previous.rank > rank) found.set(resource, previous.resource);
      previous = { resource, rank };
    }
  }
  return found;
}
