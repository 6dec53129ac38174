import * as v from 'valibot';
import { getOrCompute, POSIX_CLASSES, withPatternTimeLimit } from '../../src/sdk/index.ts';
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

const SOURCE_TOKEN = /\[(?:\\.|[^\]\\])*\]|\\.|\{\d*,?\d*\}|./gs;
/** The most steps that a search may take without a time limit, which costs a thread. */
const FEW_STEPS = 1e8;

/** Texts that are in whatever a Ruby pattern matches. There may be none that can be told. */
export function requiredTexts(given: string): string[] {
  const expression = translated(given);
  // Other escapes go on beyond their letter, as \x41 does.
  if (!expression || expression.ignoreCase || /\\(?![sSdDwWbBtnr])\w/.test(expression.source)) return [];
  const texts: string[] = [];
  let [text, depth] = ['', 0];
  for (const token of expression.source.match(SOURCE_TOKEN) ?? []) {
    if (token === '|' && depth === 0) return [];
    if (depth === 0 && /^(\\\W|[^\\.^$*+?{}()[\]|])$/.test(token)) text += token.slice(-1);
    else {
      texts.push(/^[*?{]/.test(token) ? text.slice(0, -1) : text);
      text = '';
      depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    }
  }
  return [...texts, text].filter(Boolean);
}

/** Unless a group is repeated, each repeat multiplies the work by a text's length at most, and each choice by two. */
function isSurelyQuick({ source }: RegExp, texts: readonly string[]): boolean {
  const [repeats, choices] = [source.split(/[*+{]/).length, source.split(/[?|]/).length];
  const steps = texts.reduce((sum, { length }) => sum + (length + 1) ** repeats, 0) * 2 ** (choices - 1);
  return steps <= FEW_STEPS && !/\)[*+{]/.test(source);
}

/** The indexes of the texts that a Ruby pattern matches. Throws if it takes too long. */
export function indexesMatching(source: string, texts: readonly string[]): number[] {
  const expression = translated(source);
  if (!expression) return [];
  const search = (): number[] => {
    const found: number[] = [];
    for (let at = 0; at < texts.length; at++) if (expression.test(texts[at] ?? '')) found.push(at);
    return found;
  };
  return isSurelyQuick(expression, texts) ? search() : withPatternTimeLimit(source, search);
}

const translations = new Map<string, RegExp | undefined>();
const translated = (source: string): RegExp | undefined => getOrCompute(translations, source, () => rubyRegExp(source));

export const pattern = kind(
  'a Ruby regular expression',
  v.pipe(
    v.string('must be text'),
    v.check(
      (value) => translated(value) !== undefined,
      `${UNSUPPORTED}is not a regular expression, or uses syntax that only Ruby has`,
    ),
  ),
);
