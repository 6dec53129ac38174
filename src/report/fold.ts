import { counted } from '../common/collections.ts';
import type { ChangeEvent } from './events.ts';

/** About a screenful. */
export const MOST_LISTED = 40;
const PLURALS: Record<string, string> = { directory: 'directories', special: 'special files' };

interface Kind {
  count: number;
  describe(count: number, to: string | undefined): string;
  /** The new value, while all have the same. */
  to: string | undefined;
  /** The properties that all have, such as the owner of new files. */
  shared: [string, string][];
}

function kindOf({ what, effect, from, to }: ChangeEvent): [key: string, describe: Kind['describe']] {
  const some = (count: number): string => `${what} of ${count} ${count === 1 ? 'entry' : 'entries'}`;
  if (what !== 'ensure') return [what, (count, value) => `${some(count)} ${value ? `set to ${value}` : 'changed'}`];
  const entry = (effect === 'remove' ? from : to)?.split(' ')[0] ?? 'file';
  const verb = { create: 'created', modify: 'put in place of something else', remove: 'removed' }[effect];
  const entries = (count: number): string =>
    count > 1 && PLURALS[entry] ? `${count} ${PLURALS[entry]}` : counted(count, entry);
  return [`${entry} ${verb}`, (count) => `${entries(count)} ${verb}`];
}

function describeKind({ describe, count, to, shared }: Kind): string {
  const remarks = shared.map((property) => property.join(' ')).join(', ');
  return describe(count, to) + (remarks && ` (${remarks})`);
}

/** The changes of one resource to the entries of a tree. Those of a rare kind are listed, and the others only counted. */
export class Fold {
  /** How many it has had. */
  size = 0;
  private listed = 0;
  private held: ChangeEvent[] = [];
  private corrective = 0;
  private readonly sizes = new Map<string, number>();
  private readonly kinds = new Map<string, Kind>();

  /** With `listsEdits`, what replaces existing content is never folded. */
  constructor(
    readonly first: ChangeEvent,
    private readonly listsEdits = false,
  ) {}

  add(event: ChangeEvent): void {
    const [key] = kindOf(event);
    const size = (this.sizes.get(key) ?? 0) + 1;
    this.sizes.set(key, size);
    this.size++;
    if (size === MOST_LISTED + 1) for (const each of this.held.splice(0)) this.place(each);
    this.place(event);
  }

  /** The changes that must be listed now, if they are to come before something else. */
  takeHeld(): ChangeEvent[] {
    this.listed += this.held.length;
    return this.held.splice(0);
  }

  /** Undefined if none was folded. */
  get line(): string | undefined {
    const { first, kinds, listed, corrective } = this;
    if (kinds.size === 0) return undefined;
    const count = this.size - listed;
    const parts = [...kinds.values()].map(describeKind).join(', ');
    const drift = corrective === 0 ? '' : ` (${corrective < count ? `${corrective} ` : ''}corrective)`;
    const rest = first.noop ? '--verbose lists them (noop)' : "--verbose or 'agent history' lists them";
    return `${first.resource} ${listed > 0 ? 'rest of the tree' : 'tree'}: ${parts}${drift}; ${rest}`;
  }

  private place(event: ChangeEvent): void {
    const [key] = kindOf(event);
    const isEdit = event.effect === 'modify' && /^(content|target|ensure)$/.test(event.what);
    // Directories come and go with their files.
    const isCommon = [key, key.replace(/^directory /, 'file ')].some(
      (each) => (this.sizes.get(each) ?? 0) > MOST_LISTED,
    );
    if (isCommon && !(isEdit && this.listsEdits)) this.count(event);
    else this.held.push(event);
  }

  private count(event: ChangeEvent): void {
    const [key, describe] = kindOf(event);
    const kind = this.kinds.get(key) ?? {
      count: 0,
      describe,
      to: event.to,
      shared: Object.entries(event.properties ?? {}),
    };
    this.kinds.set(key, kind);
    kind.count++;
    if (kind.to !== event.to) kind.to = undefined;
    kind.shared = kind.shared.filter(([name, value]) => event.properties?.[name] === value);
    if (event.corrective) this.corrective++;
  }
}
