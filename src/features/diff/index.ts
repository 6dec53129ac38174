// Compares two catalogs by resource. It reads their checkouts, and nothing of the host.
import { type Mapping, unique } from '../../common/collections.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { Secrecy } from '../../engine/secrecy.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { Resource } from '../../sdk/contract.ts';
import { describe } from './describe.ts';
import type { ParameterDifference, ResourceDifference } from './differences.ts';
import { encryptedDifferences } from './encrypted.ts';
import { lostSecrets, namesThatStay } from './notes.ts';
import { overtaken } from './order.ts';
import { containment, Relationships } from './relationships.ts';
import { Revision } from './revision.ts';
import { type Copied, DIRECTORY } from './sources.ts';
import { isSame, Opaque } from './values.ts';

/** A resource as one of the catalogs has it. */
interface Side {
  revision: Revision;
  resource: Resource;
  values: Mapping;
}

/** Only its Ruby code says which parameters of a module's type are secret. */
const NAME_OF_SECRET = /passw|passphrase|secret|token|(private|api|access)_?key/i;

type Pair<T> = [old: T, wanted: T];

/** Added and changed resources come in the new catalog's order, and then the removed ones. Both were loaded with `reporter`. */
export function compareCatalogs(old: Prepared, wanted: Prepared, reporter: Reporter): ResourceDifference[] {
  return [
    ...encryptedDifferences(old.declared, wanted.declared),
    ...new Comparison([old, wanted], reporter).differences(),
  ];
}

function both<T, U>([old, wanted]: Pair<T>, change: (each: T, index: 0 | 1) => U): Pair<U> {
  return [change(old, 0), change(wanted, 1)];
}

class Comparison {
  private readonly revisions: Pair<Revision>;
  private readonly relationships: Pair<Relationships>;
  private readonly containersOf: Pair<(resource: Resource) => string[] | undefined>;
  private known: Secrecy | undefined;

  constructor(
    private readonly loaded: Pair<Prepared>,
    private readonly reporter: Reporter,
  ) {
    const paths = new Set(
      loaded.flatMap(({ declared }) => declared.resources.flatMap(({ place }) => place.checkoutPaths ?? [])),
    );
    this.revisions = both(loaded, (each) => new Revision(each, paths));
    this.relationships = both(this.revisions, (each) => new Relationships(each));
    const containers = new Set(this.relationships.flatMap((each) => [...each.containers]));
    this.containersOf = both(this.revisions, (each) => containment(each, containers));
  }

  private get secrecy(): Secrecy {
    this.known ??= new Secrecy(this.loaded, this.reporter);
    return this.known;
  }

  differences(): ResourceDifference[] {
    const [old, wanted] = this.revisions;
    const found: ResourceDifference[] = [];
    const overtakers = overtaken(old, wanted);
    for (const [key, resource] of wanted.resources) {
      const earlier = old.resources.get(key);
      const parameters = this.compare([earlier, resource]);
      const overtaker = overtakers.get(resource);
      if (overtaker) parameters.push({ name: 'order', note: `now after ${this.secrecy.shown(overtaker.ref)}` });
      if (parameters.length > 0 || !(earlier || resource.container))
        found.push({ resource: this.secrecy.shown(resource.ref), change: earlier ? 'changed' : 'added', parameters });
    }
    for (const [key, resource] of old.resources) {
      if (wanted.resources.has(key) || (resource.container && this.compare([resource, undefined]).length === 0))
        continue;
      const staysOnHost = old.leavesSomething(resource);
      found.push({ resource: this.secrecy.shown(resource.ref), change: 'removed', staysOnHost, parameters: [] });
    }
    return found;
  }

  private compare(resources: Pair<Resource | undefined>): ParameterDifference[] {
    const sides = both(resources, (resource, index): Side | undefined => {
      if (!resource) return undefined;
      const revision = this.revisions[index];
      const values = revision.valuesOf(resource);
      values['contained in'] = this.containersOf[index](resource);
      return { revision, resource, values: resources[0] ? values : { ...revision.nameOf(resource), ...values } };
    });
    const names = Object.keys({ ...sides[1]?.values, ...sides[0]?.values });
    // First, since what a `source` holds is compared as `content`.
    const copies = names.flatMap((name) => this.compareCopies(sides, name));
    if (!names.includes('content')) names.push('content');
    const own = names.flatMap((name) => this.compareValue(sides, name));
    return [...own, ...copies, ...this.compareRelationships(resources), ...this.notesOn(sides, own)];
  }

  private notesOn([old, wanted]: Pair<Side | undefined>, differences: ParameterDifference[]): ParameterDifference[] {
    if (!old || !wanted) return [];
    const { resource, revision, values } = wanted;
    return [
      ...differences.flatMap((each) => namesThatStay(resource, old.values, values, each)),
      ...lostSecrets(old.resource, resource, revision.prepared.declared.resources[resource.index]?.parameters ?? {}),
    ].map((each) => ({ ...each, note: each.note && this.secrecy.shown(each.note) }));
  }

  private compareValue(sides: Pair<Side | undefined>, name: string): ParameterDifference | [] {
    if (isSame(sides[0]?.values[name], sides[1]?.values[name])) return [];
    const values = both(sides, (side) => side?.revision.shown(side.resource, name, side.values[name]));
    return isSame(...values) ? [] : this.difference(sides, { name }, values);
  }

  private compareCopies(sides: Pair<Side | undefined>, parameter: string): ParameterDifference[] {
    const copies = both(sides, (side) => side?.revision.copiesOf(side.resource, parameter, side.values));
    if (!copies[0] && !copies[1]) return [];
    const name = parameter === 'source' ? 'content' : `content of ${parameter}`;
    return unique(copies.flatMap((each) => [...(each?.keys() ?? [])]))
      .sort()
      .flatMap((relative) => {
        const entries = both(copies, (each) => each?.get(relative));
        // The same text may move between `content` and a source.
        const contents = both(sides, (side, index) => {
          const inline = relative === '' ? side?.values[name] : undefined;
          if (side && relative === '') side.values[name] = undefined;
          return entries[index]?.content ?? inline;
        });
        return this.compareEntry(sides, name, relative, entries, contents);
      });
  }

  private compareEntry(
    sides: Pair<Side | undefined>,
    name: string,
    relative: string,
    entries: Pair<Copied | undefined>,
    contents: Pair<unknown>,
  ): ParameterDifference[] {
    const modes = both(entries, (entry) => entry?.mode);
    const [isSameContent, isSameMode] = [isSame(...contents), modes[1] === undefined || isSame(...modes)];
    if (isSameContent && isSameMode) return [];
    const { secrecy } = this;
    const path = relative === '' ? undefined : secrecy.shown(relative.slice(1));
    const isSecret =
      contents.some((content) => content !== undefined && content !== DIRECTORY) &&
      sides.some((side, index) => side && secrecy.hidesCopy(side.resource, entries[index]?.source ?? '', relative));
    const found: ParameterDifference[] = [];
    if (!isSameContent)
      found.push(isSecret ? { name, path, hidden: true } : this.difference(sides, { name, path }, contents));
    if (!isSameMode) found.push({ name: 'mode', path, old: modes[0], new: modes[1] });
    return found;
  }

  private compareRelationships([old, wanted]: Pair<Resource | undefined>): ParameterDifference[] {
    const [before, after] = this.relationships;
    const names =
      old && wanted
        ? [...before.missingFrom(after, old), ...after.missingFrom(before, wanted)]
        : [...(old ? before.has(old) : []), ...(wanted ? after.has(wanted) : [])];
    if (names.length === 0) return [];
    return unique(names).flatMap((name) => {
      const targets: Pair<unknown> = [old && before.targetsOf(old, name), wanted && after.targetsOf(wanted, name)];
      // Where the title is the same and the identity is not, the other resource shows the change.
      return isSame(...targets) ? [] : { name, ...describe(...targets, this.secrecy) };
    });
  }

  private difference(
    sides: Pair<Side | undefined>,
    what: Pick<ParameterDifference, 'name' | 'path'>,
    values: Pair<unknown>,
  ): ParameterDifference {
    const { secrecy } = this;
    const isSecret = sides.some((side, index) => {
      const value = values[index] instanceof Opaque ? undefined : values[index];
      if (side && !side.resource.provider && NAME_OF_SECRET.test(what.name)) return true;
      return side && secrecy.hides(side.resource, what.path === undefined ? what.name : '', value);
    });
    return isSecret ? { ...what, hidden: true } : { ...what, ...describe(...values, secrecy) };
  }
}
