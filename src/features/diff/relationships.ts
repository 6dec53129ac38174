// Relationships are compared as edges, since "A requires B" and "B before A" are one, whether in a parameter or a list of edges.
import { parseReference, RELATIONSHIPS, type Relationship } from '../../catalog/reference.ts';
import { append, unique } from '../../common/collections.ts';
import type { Resource } from '../../sdk/contract.ts';
import type { Revision } from './revision.ts';

/** One resource's way of declaring an edge. */
interface Link {
  name: Relationship;
  other: Resource;
  edge: string;
}

export class Relationships {
  /** Whether each edge refreshes. */
  private readonly edges = new Map<string, boolean>();
  private readonly links = new Map<Resource, Link[]>();
  /** The keys of the containers that pass something on to their contents. */
  readonly containers = new Set<string>();

  constructor(private readonly revision: Revision) {
    const { declared, graph } = revision.prepared;
    const { catalog } = graph;
    for (const resource of catalog.resources) {
      const { meta, container } = resource;
      if (container && (meta.tag ?? meta.noop ?? meta.schedule ?? meta.loglevel) !== undefined)
        this.containers.add(revision.keyOf(resource));
      for (const name of RELATIONSHIPS) {
        for (const text of meta[name] ?? []) {
          const target = parseReference(text);
          this.add(resource, name, target && catalog.find(target.type, target.title));
        }
      }
    }
    for (const { source, target, kind } of declared.edges) {
      const from = (kind === 'before' || kind === 'notifies') && catalog.find(source.type, source.title);
      if (from) this.add(from, kind === 'before' ? kind : 'notify', catalog.find(target.type, target.title));
    }
  }

  /** The resource's relationships that declare an edge which the other catalog lacks. */
  missingFrom(other: Relationships, resource: Resource): Relationship[] {
    const isMissing = ({ edge }: Link): boolean => other.edges.get(edge) !== this.edges.get(edge);
    return this.links.get(resource)?.flatMap((link) => (isMissing(link) ? link.name : [])) ?? [];
  }

  has(resource: Resource): Relationship[] {
    return this.links.get(resource)?.map(({ name }) => name) ?? [];
  }

  targetsOf(resource: Resource, name: Relationship): string[] | undefined {
    const targets = this.links.get(resource)?.flatMap((link) => (link.name === name ? link.other.ref : []));
    return targets?.length ? unique(targets).sort() : undefined;
  }

  private add(owner: Resource, name: Relationship, other: Resource | undefined): void {
    if (!other || other === owner) return;
    const [own, its] = [this.revision.keyOf(owner), this.revision.keyOf(other)];
    const edge = name === 'before' || name === 'notify' ? `${own}\n${its}` : `${its}\n${own}`;
    const known = this.edges.get(edge);
    if (known === true || known === refreshes(name)) return;
    this.edges.set(edge, refreshes(name));
    append(this.links, owner, { name, other, edge });
    if (owner.container) this.containers.add(own);
    if (other.container) this.containers.add(its);
  }
}

function refreshes(name: Relationship): boolean {
  return name === 'notify' || name === 'subscribe';
}

/** Tells which of the containers with these keys a resource is in, at any depth. Moving between others changes nothing. */
export function containment(
  revision: Revision,
  keys: ReadonlySet<string>,
): (resource: Resource) => string[] | undefined {
  const { containers } = revision.prepared.graph;
  const known = new Map<Resource, string[]>();
  const within = (container: Resource): string[] => {
    let refs = known.get(container);
    if (refs) return refs;
    // Containers that share a resource may hold each other.
    known.set(container, []);
    refs = [...(keys.has(revision.keyOf(container)) ? [container.ref] : []), ...around(container)];
    known.set(container, refs);
    return refs;
  };
  const around = (resource: Resource): string[] => containers.get(resource)?.flatMap(within) ?? [];
  return (resource) => {
    const refs = keys.size > 0 && !resource.container ? around(resource) : [];
    return refs.length > 0 ? unique(refs).sort() : undefined;
  };
}
