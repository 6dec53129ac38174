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
    const { labels } = from;
    const [, axis = 'child', name = step] = /^([a-z-]+)::(.*)/s.exec(step) ?? [];
    const label = name.replace(/\\(.)/g, '$1');
    if (!labels || step === '.' || axis === 'self') return from;
    if (step !== '..' && (axis === 'child' || axis === 'seq')) return { labels: [...labels, label], lead: from.lead };
    if (axis.startsWith('descendant')) return this.descend(from);
    // The node that it turns at must be loaded too.
    const { lead } = from.isClimbing ? from : this.note(from);
    if (step === '..' || axis === 'parent') return { labels: labels.slice(0, -1), lead, isClimbing: true };
    if (axis.endsWith('-sibling')) return { labels: [...labels.slice(0, -1), label], lead };
    const ancestor = axis === 'ancestor' ? labels.slice(0, -1).lastIndexOf(label) : -1;
    return { labels: ancestor < 0 ? undefined : labels.slice(0, ancestor + 1), lead, isClimbing: true };
  }

  /** To any depth, so a later `..` is taken to stay beneath where it began. */
  private descend(from: Place): Place {
    this.note(from);
    return { labels: undefined };
  }

  private note(place: Place): Place {
    const { labels, lead } = place;
    if (labels?.[0] !== 'files') return place;
    const path = normalizePath(`/${labels.slice(1).join('/')}`);
    if (lead !== undefined && isWithin(path, lead)) return place;
    this.found.push(path);
    return { labels, lead: path };
  }
}
