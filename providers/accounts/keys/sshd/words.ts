// sshd has two ways to split a line of its config into words.

/** For a line's arguments: either kind of quote, and backslashes. Undefined if a quote is left open. */
export function splitWords(text: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    const next = text.charAt(at + 1);
    if (!quote && (character === ' ' || character === '\t')) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    if (word === undefined && character === '#') break;
    word ??= '';
    if (character === '\\' && next !== '' && (`'"\\`.includes(next) || (!quote && next === ' ')))
      word += text.charAt(++at);
    else if (character === quote) quote = undefined;
    else if (!quote && (character === '"' || character === "'")) quote = character;
    else word += character;
  }
  if (word !== undefined) words.push(word);
  return quote ? undefined : words;
}

/**
 * For a line's keyword, and before 9.9 for Match: only double quotes count, a closing one ends the word,
 * and one `=` may stand between words. Undefined if a quote is left open.
 */
export function takePlainWord(text: string): { word: string; rest: string } | undefined {
  const [found, bare = '', quoted = ''] =
    /^([^ \t\r"=]*)(?:"([^"]*)"[ \t\r]*|(?!")(?=[ \t\r=]|$)[ \t\r]*=?[ \t\r]*)/.exec(text) ?? [];
  return found === undefined ? undefined : { word: bare + quoted, rest: text.slice(found.length) };
}

export function splitPlainWords(text: string): string[] | undefined {
  const words: string[] = [];
  for (let rest = text; rest !== ''; ) {
    const next = takePlainWord(rest);
    if (!next) return undefined;
    if (next.word.startsWith('#')) break;
    words.push(next.word);
    rest = next.rest;
  }
  return words;
}
