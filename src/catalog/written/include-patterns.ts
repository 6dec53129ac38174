import { dirname, normalize, resolve } from 'node:path';
import type FastGlob from 'fast-glob';
import { reasonOf } from '../../common/problem.ts';
import { withTimeLimit } from '../../common/time-limit.ts';
import { noteInput } from '../inputs.ts';
import type { Cursor } from './cursor.ts';

const SEARCH_SECONDS = 10;
/** Each group of alternatives multiplies the patterns, and they are all made before the search starts. */
const MOST_ALTERNATIVES = 10_000;

/** Sorted, and relative to `directory`. Undefined if `pattern` is a plain name. */
export function filesMatching(pattern: string, directory: string, cursor: Cursor): string[] | undefined {
  const glob: typeof FastGlob = require('fast-glob');
  const search = (): string[] | undefined => {
    if (!glob.isDynamicPattern(pattern)) return undefined;
    if (alternativesIn(pattern) > MOST_ALTERNATIVES) throw new Error('it has too many alternatives');
    for (const { base, patterns } of glob.generateTasks(pattern)) noteSearch(directory, base, patterns);
    // Links to directories are not followed, so that a loop of them cannot trap `**`.
    const options = { cwd: directory, followSymbolicLinks: false, onlyFiles: false, markDirectories: true };
    return glob.sync(pattern, options).filter((match) => !match.endsWith('/'));
  };
  try {
    const tooSlow = (): Error => new Error(`it takes longer than the limit of ${SEARCH_SECONDS} s`);
    return withTimeLimit(SEARCH_SECONDS, search, tooSlow)?.sort();
  } catch (error) {
    throw cursor.failure(`cannot search for '${pattern}': ${reasonOf(error)}`);
  }
}

/** As in `{a,b}` and `{1..9}`. */
function alternativesIn(pattern: string): number {
  const sizes = (pattern.match(/\{[^{}]*/g) ?? []).map((group) => {
    const [, from, to] = /^\{(-?\d+|\w)\.\.(-?\d+|\w)/.exec(group) ?? [];
    const place = (end = ''): number => (/\d/.test(end) ? Number(end) : end.charCodeAt(0));
    return from ? Math.abs(place(to) - place(from)) + 1 : group.split(',').length;
  });
  return sizes.reduce((product, size) => product * size, 1);
}

function noteSearch(directory: string, base: string, patterns: string[]): void {
  for (const pattern of patterns) {
    const isDeep = pattern.includes('**') || normalize(dirname(pattern)) !== normalize(base);
    noteInput(resolve(directory, base), { isDeep, suffix: /[\w.-]*$/.exec(pattern)?.[0] ?? '' });
  }
}
