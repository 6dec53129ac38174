// Which files a script can reach. One that is not loaded would look absent, so any doubt loads them all.
import { normalizePath, unique } from '../../src/sdk/index.ts';
import type { Script } from './schema.ts';

const ESCAPE_OR_STRING = /\\.|"[^"]*"|'[^']*'/gs;
/** `..`, an axis that goes up or sideways, a union, or a second absolute path. */
const CLIMB = /(?<![\w.])\.\.(?![\w.])|(parent|ancestor|root|sibling)::|\||[[(,=<>+\s]\//;
/** Steps that are only names and wildcards. They end at a predicate, a union, `//`, `..` or an axis. */
const PLAIN_STEPS = /^\/files(?![^/[])((?:\/(?!\.\.(?:[/[]|$)|[a-z-]+::)(?:\\.|[^/[|\\])+)*)/s;

export interface Reach {
  /** Paths on disk that lead to the files that it names, and may go on into their trees. */
  prefixes: string[];
  /** Whether a path may leave those files for any other. */
  climbs: boolean;
}

export function reachOf({ edits, condition }: Script): Reach {
  const variables = new Map<string, string>();
  const absolute = (path: string): string =>
    /^[$/]/.test(path) ? path.replace(/^\$(\w+)/, (whole, name) => variables.get(name) ?? whole) : `/files/${path}`;
  const expressions = condition ? [absolute(condition.path)] : [];
  for (const { paths, variable } of edits) {
    const own = paths.map(absolute);
    expressions.push(...own);
    if (variable !== undefined && own[0]) variables.set(variable, own[0]);
  }
  const prefixes = expressions.flatMap((expression) => {
    const steps = PLAIN_STEPS.exec(expression)?.[1];
    return steps ? normalizePath(steps.trimEnd().replace(/\\(.)/gs, '$1')) : [];
  });
  // Augeas keeps its own settings beneath /augeas.
  const namesNoFile = (expression: string): boolean =>
    !PLAIN_STEPS.exec(expression)?.[1] && !/^\/augeas\b/.test(expression);
  const climbs = expressions.some((each) => namesNoFile(each) || CLIMB.test(each.replace(ESCAPE_OR_STRING, '_')));
  return { prefixes: unique(prefixes), climbs };
}
