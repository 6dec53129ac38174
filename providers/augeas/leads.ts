// Where in the tree a script's path expressions go. A file that none of them leads to is not loaded, and would look absent.
import { isWithin, normalizePath, unique } from '../../src/sdk/index.ts';
import type { Script } from './schema.ts';

/** Outside brackets, quotes belong to a name, and so do blanks in its midst. */
const OUTER_TOKEN = /\s+|\/\/|(?:\\.|[^[\]/|()\\\s]|\s+(?=[^[\]/|()\s]))+|./sy;
const INNER_TOKEN = /\/\/|"[^"]*"|'[^']*'|(?:\\.|[^[\]/|()=!,\s\\])+|./sy;
const ENDS_OUTER_PATH = /^[|()]$/;
const ENDS_INNER_PATH = /^[|()=!,\s"']/;

interface Place {
  /** From the root of the tree. Undefined where they cannot be told. */
  labels: string[] | undefined;
  /** The last lead on the way here. What lies within it needs none of its own. */
  lead?: string;
  /** Whether it was reached from below, so that it is loaded already. */
  isClimbing?: boolean;
  /** Where a step to any depth began. `labels` then stand for the least depth. */
  descent?: string[];
}

/** Paths on disk that lead to the files concerned, and may go on into their trees. */
export function leadsOf({ context, edits, condition }: Script): string[] {
  const start = { labels: new Leads().follow(context || '/files', { labels: [] }).labels };
  const leads = new Leads();
  if (condition) leads.follow(condition.path, start);
  for (const { paths, variable } of edits) {
    for (const path of paths) {
      const end = leads.follow(path, start);
      if (variable !== undefined) leads.variables.set(`$${variable}`, end);
    }
  }
  return unique(leads.found);
}

class Leads {
  readonly found: string[] = [];
  readonly variables = new Map<string, Place>();

  /** Gives where the expression ends. `start` is what it is relative to. */
  follow(expression: string, start: Place): Place {
    /** For each open bracket, the place that it tests. */
    const tested: Place[] = [];
    const base = (): Place => tested.at(-1) ?? start;
    /** Undefined between paths. */
    let place: Place | undefined;
    for (let at = 0; at < expression.length; ) {
      const [pattern, ending] = tested.length > 0 ? [INNER_TOKEN, ENDS_INNER_PATH] : [OUTER_TOKEN, ENDS_OUTER_PATH];
      pattern.lastIndex = at;
      const token = pattern.exec(expression)?.[0] ?? expression.slice(at);
      at += token.length;
      if (token === '[') {
        tested.push(this.note(place ?? base()));
        place = undefined;
      } else if (token === ']' || ending.test(token)) {
        if (place) this.note(place);
        place = token === ']' ? tested.pop() : undefined;
      } else if (token === '/') place ??= { labels: [] };
      else if (token === '//') place = this.descend(place ?? tested.at(-1) ?? { labels: ['files'] });
      else if (!place && token.startsWith('$')) place = this.variables.get(token) ?? { labels: undefined };
      else if (token.trim() !== '') place = this.step(place ?? base(), token);
    }
    return place ? this.note(place) : { labels: undefined };
  }

  private step(from: Place, step: string): Place {
    const { labels, descent } = from;
    const [, axis = 'child', name = step] = /^([a-z-]+)::(.*)/s.exec(step) ?? [];
    const label = name.replace(/\\(.)/g, '$1');
    if (!labels || step === '.' || axis === 'self') return from;
    if (step !== '..' && (axis === 'child' || axis === 'seq')) return this.enter(from, label);
    if (axis === 'descendant-or-self') return this.descend(from);
    if (axis === 'descendant') return this.enter(this.descend(from), label);
    // The node that it turns at must be loaded too.
    const { lead } = from.isClimbing ? from : this.note(from);
    const parent = { labels: labels.slice(0, -1), lead, descent, isClimbing: true };
    if (step === '..' || axis === 'parent') return parent;
    if (axis.endsWith('-sibling')) return this.enter(parent, label);
    const ancestor = axis === 'ancestor' ? parent.labels.lastIndexOf(label) : -1;
    return { ...parent, labels: ancestor < 0 ? undefined : labels.slice(0, ancestor + 1) };
  }

  private enter({ labels, lead, descent, isClimbing }: Place, label: string): Place {
    if (labels && descent && isClimbing) {
      if (label.includes('*')) return { labels: undefined };
      // Had the descent gone deeper, the climb would have ended at one of these.
      for (let depth = labels.length + 1; depth < descent.length; depth++)
        this.note({ labels: [...descent.slice(0, depth), label] });
    }
    return { labels: labels && [...labels, label], lead, descent };
  }

  private descend(from: Place): Place {
    const isUncertain = from.descent && from.isClimbing;
    return isUncertain ? { labels: undefined } : { ...this.note(from), descent: from.labels, isClimbing: false };
  }

  private note(place: Place): Place {
    const { labels, lead, descent } = place;
    // Such a climb mostly ends inside its file, so it counts only once it goes on to a name in full.
    if (labels?.[0] !== 'files' || (descent && place.isClimbing)) return place;
    const path = normalizePath(`/${labels.slice(1).join('/')}`);
    if (lead !== undefined && isWithin(path, lead)) return place;
    this.found.push(path);
    return { labels, lead: path, descent };
  }
}
