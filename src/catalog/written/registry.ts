import { isMapping, listOf, type Mapping, unique } from '../../common/collections.ts';
import { Failure, formatLocation } from '../../common/problem.ts';
import type { Reference } from '../declaration.ts';
import { formatReference, parseReference, RELATIONSHIPS } from '../reference.ts';
import { ResourceIndex } from '../resource-index.ts';
import { decodeRichData } from '../rich-data.ts';
import { hasSensitivePart } from './data.ts';
import type { Item } from './item.ts';

/** Everything declared so far, virtual or not, with identical declarations merged. */
export class Registry {
  readonly items: Item[] = [];
  private readonly index = new ResourceIndex<Item>((name, { builtIn }) => builtIn?.normalizeName(name) ?? name);

  /** Returns the item that stands for this one from now on: itself, or an identical earlier one. */
  add(item: Item): Item {
    const { name, identity } = item.builtIn?.identify(item.title, item.parameters) ?? {
      name: item.title,
      identity: item.title,
    };
    const earlier = this.index.duplicateOf(item, identity);
    if (earlier) {
      refuseDifference(earlier, item);
      earlier.exported &&= item.exported;
      const marked = Object.keys(item.parameters).filter((name) => hasSensitivePart(item.parameters[name]));
      earlier.secretNames = unique([...earlier.secretNames, ...item.secretNames, ...marked]);
      if (earlier.holders.at(-1) !== item.holders[0]) earlier.holders.push(item.holders[0]);
      this.index.addTitle(earlier, item.title);
      return earlier;
    }
    this.items.push(item);
    this.index.add(item, name, identity);
    // Only applied resources must have aliases of their own, and which those are is not known yet.
    for (const alias of listOf(item.parameters.alias)) this.index.addName(item, String(alias));
    return item;
  }

  find({ type, title }: Reference): Item | undefined {
    return this.index.find(type, title);
  }

  all(type: string): readonly Item[] {
    return this.index.all(type);
  }
}

function refuseDifference(earlier: Item, later: Item): void {
  if (earlier.title === later.title && JSON.stringify(earlier.parameters) === JSON.stringify(later.parameters)) return;
  const [a = {}, b = {}] = [earlier, later].map(normalisedParameter);
  const differing = Object.keys({ ...a, ...b }).filter((name) => JSON.stringify(a[name]) !== JSON.stringify(b[name]));
  if (differing.length === 0) return;
  const first = earlier.locate();
  const how = first.trail?.length ? ` (${first.trail.join(', ')})` : '';
  throw new Failure(
    `${formatReference(later)} is already declared as ${formatReference(earlier)} at ${formatLocation(first)}${how}, ` +
      `with a different ${differing.map((name) => `'${name}'`).join(', ')}`,
    { location: later.locate(), hint: 'declarations of one resource merge only if they are identical' },
  );
}

function normalisedParameter(item: Item): Mapping {
  const parameters = { ...item.parameters };
  decodeRichData(parameters, undefined);
  for (const name of [...RELATIONSHIPS, 'tag', 'alias']) {
    const spelled = listOf(parameters[name]).map((value) => {
      const target = typeof value === 'string' ? parseReference(value) : undefined;
      return target ? formatReference(target) : isMapping(value) ? JSON.stringify(value) : String(value);
    });
    parameters[name] = spelled.length > 0 ? spelled.sort() : null;
  }
  const canonical = item.builtIn?.canonical({ ...parameters }) ?? parameters;
  const name = item.builtIn?.identify(item.title, item.parameters).name;
  return Object.fromEntries(
    Object.entries({ ...canonical, ...(name && { name }) }).filter(([, value]) => value !== null),
  );
}
