// sshd_config, flattened to the settings that decide how keys get in. Pure: files come from the caller.
import { Failure } from '../../src/common/problem.ts';
import { KNOWN_KEYWORDS } from './sshd-keywords.ts';

export const SSH_DIRECTORY = '/etc/ssh';
const DEEPEST_INCLUDE = 16;
const KEPT = [
  'authorizedkeysfile',
  'authorizedkeyscommand',
  'trustedusercakeys',
  'strictmodes',
  'passwordauthentication',
];
const CRITERIA = ['user', 'group', 'host', 'address', 'localaddress', 'localport', 'rdomain', 'version'];

export interface Criterion {
  /** Lower-cased. */
  name: string;
  patterns: string;
}

export interface Setting {
  /** Lower-cased. */
  keyword: string;
  words: string[];
  /** `file:line` */
  origin: string;
  /** Undefined outside Match blocks; otherwise all that must hold, which for `Match all` is nothing. */
  conditions?: Criterion[];
}

export interface SshdConfig {
  settings: Setting[];
  /** Lines with a keyword that we have not heard of. */
  strangers: Setting[];
}

export interface ConfigFiles {
  read(path: string): string | undefined;
  glob(pattern: string): string[];
}

export function cannotUnderstand(origin: string, cause: string): Failure {
  return new Failure(`cannot tell which key files sshd reads: ${origin}: ${cause}`, {
    hint: "check it with 'sshd -t'",
  });
}

export function parseSshdConfig(path: string, files: ConfigFiles): SshdConfig {
  const config: SshdConfig = { settings: [], strangers: [] };
  const read = (file: string, inherited: Criterion[] | undefined, depth: number): void => {
    // A Match block ends with its own file, and one around an Include holds for all that is included.
    let conditions = inherited;
    for (const [index, line] of (files.read(file) ?? '').split('\n').entries()) {
      const origin = `${file}:${index + 1}`;
      const { keyword, words } = splitDirective(line, origin) ?? {};
      if (!keyword || !words) continue;
      if (keyword === 'match') {
        conditions = [...(inherited ?? []), ...parseCriteria(words, origin)];
      } else if (keyword === 'include') {
        if (depth >= DEEPEST_INCLUDE) throw cannotUnderstand(origin, `includes nest deeper than ${DEEPEST_INCLUDE}`);
        for (const match of words.flatMap((word) => files.glob(includePattern(word))))
          read(match, conditions, depth + 1);
      } else if (KEPT.includes(keyword)) {
        if (words.includes('')) throw cannotUnderstand(origin, 'an argument is empty');
        config.settings.push({ keyword, words, origin, conditions });
      } else if (!KNOWN_KEYWORDS.has(keyword)) {
        config.strangers.push({ keyword, words, origin });
      }
    }
  };
  read(path, undefined, 0);
  return config;
}

/** Relative to /etc/ssh, wherever the config itself is. */
export function includePattern(word: string): string {
  return word.startsWith('/') ? word : `${SSH_DIRECTORY}/${word}`;
}

/** Undefined for a blank line or a comment. */
export function splitDirective(line: string, origin: string): { keyword: string; words: string[] } | undefined {
  const text = line.replace(/^[ \t\r]+/, '').replace(/[ \t\r\f]+$/, '');
  if (text === '' || text.startsWith('#')) return undefined;
  const [found = '', quoted, bare] =
    /^(?:=[ \t]*)?(?:"([^"]*)"[ \t\r]*|([^ \t\r=]*)[ \t\r]*=?[ \t\r]*)/.exec(text) ?? [];
  const keyword = (quoted ?? bare ?? '').toLowerCase();
  const words = splitWords(text.slice(found.length));
  if (!words) throw cannotUnderstand(origin, 'a quote is not closed');
  if (words.length === 0) throw cannotUnderstand(origin, `'${keyword}' has no argument`);
  return { keyword, words };
}

/** OpenSSH's argv_split. */
function splitWords(text: string): string[] | undefined {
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

function parseCriteria(words: string[], origin: string): Criterion[] {
  if (words.length === 1 && words[0]?.toLowerCase() === 'all') return [];
  const rest = words.flatMap((word) => word.split('=')).filter(Boolean);
  const criteria: Criterion[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const name = word.toLowerCase();
    const patterns = name === 'invalid-user' ? '' : rest.shift();
    if (name !== 'invalid-user' && !CRITERIA.includes(name))
      throw cannotUnderstand(origin, `Match cannot have '${word}' here`);
    if (patterns === undefined) throw cannotUnderstand(origin, `Match ${word} has no pattern`);
    criteria.push({ name, patterns });
  }
  return criteria;
}
