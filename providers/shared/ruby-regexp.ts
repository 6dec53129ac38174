import * as v from 'valibot';
import { POSIX_CLASSES, withPatternTimeLimit } from '../../src/sdk/index.ts';
import { kind, UNSUPPORTED } from '../../src/sdk/parameters.ts';

const END_OF_LINE = '(?=\\r?\\n?$)';
const OUTSIDE_CLASSES: Record<string, string> = {
  '\\A': '^',
  '\\z': '$',
  '\\Z': END_OF_LINE,
  $: END_OF_LINE,
  '\\h': '[0-9a-fA-F]',
  '\\H': '[^0-9a-fA-F]',
  '\\e': '\\x1b',
  '{,': '{0,',
};
const TOKEN = /\[\^?\]?(?:\\.|\[:\w+:\]|[^\]])*\]|\\.|\$|\{,(?=\d+\})|\(\?(?:m?-[mix]+|m):/gs;

/** An anchor just inside a slash, where no line can match it. */
const ANCHOR_AT_SLASH = /^\/(?:\((?:\?[a-z-]*[:)])?)*(?:\^|\\A)|(?<!\\)(?:\\\\)*(?:\$|\\[zZ])\)*\/$/;

/** What is between the slashes of `/text/`, which is how plain JSON renders a regular expression. */
export function betweenSlashes(pattern: string): string | undefined {
  return /^\/(.+)\/$/s.exec(pattern)?.[1];
}

/** A Ruby pattern, to be tested against one line with its ending. Undefined if JavaScript cannot say the same. */
export function rubyRegExp(given: string): RegExp | undefined {
  const pattern = (ANCHOR_AT_SLASH.test(given) && betweenSlashes(given)) || given;
  const ignoresCase = /^\^?\(\?i\)|^\(\?i(-[mx]+)?:[^()]*\)$/.test(pattern);
  let faithful = true;
  const source = (ignoresCase ? pattern.replace(/\(\?i\)/, '').replace(/^\(\?i[-mx]*:/, '(?:') : pattern).replace(
    TOKEN,
    (token) => {
      // JavaScript would read these as plain letters.
      if (/\\[GKRXpPg]|&&/.test(token.replaceAll('\\\\', ''))) faithful = false;
      if (token.startsWith('(')) return '(?:';
      if (!token.startsWith('[')) return OUTSIDE_CLASSES[token] ?? token;
      return token.replace(/^(\[\^?)\]/, '$1\\]').replace(/\[:(\w+):\]|\\./g, (found, name?: string) => {
        if (name === undefined) return found === '\\h' ? '0-9a-fA-F' : found;
        faithful &&= name in POSIX_CLASSES;
        return POSIX_CLASSES[name] ?? '';
      });
    },
  );
  try {
    return faithful ? new RegExp(source, ignoresCase ? 'i' : '') : undefined;
  } catch {
    return undefined;
  }
}

/** The indexes of the texts that a Ruby pattern matches. Throws if it takes too long. */
export function indexesMatching(source: string, texts: readonly string[]): number[] {
  const expression = rubyRegExp(source);
  return withPatternTimeLimit(source, () => texts.flatMap((text, index) => (expression?.test(text) ? index : [])));
}

export const pattern = kind(
  'a Ruby regular expression',
  v.pipe(
    v.string('must be text'),
    v.check(
      (value) => rubyRegExp(value) !== undefined,
      `${UNSUPPORTED}is not a regular expression, or uses syntax that only Ruby has`,
    ),
  ),
);
