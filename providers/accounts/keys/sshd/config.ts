// sshd_config, flattened to the settings that decide how keys get in. Pure: files come from the caller.
import { append, Failure } from '../../../../src/sdk/index.ts';
import { GLOBAL_ONLY, KEPT_KEYWORDS, type Keyword, KNOWN_KEYWORDS } from './keywords.ts';
import { isAtLeast, type SshdVersion } from './version.ts';
import { splitPlainWords, splitWords, takePlainWord } from './words.ts';

export const SSH_DIRECTORY = '/etc/ssh';
const DEEPEST_INCLUDE = 16;
/** Files that each include the next several times would otherwise take for ever. */
const MOST_FILES = 10_000;
const CRITERIA = ['user', 'group', 'host', 'address', 'localaddress', 'localport', 'rdomain', 'version'];

export interface Criterion {
  /** Lower-cased. `unknown` stands for a Match that versions of sshd read differently, where none is installed. */
  name: string;
  patterns: string;
}

export interface Setting {
  words: string[];
  /** `file:line` */
  origin: string;
  /** Undefined outside Match blocks; otherwise all that must hold, which for `Match all` is nothing. */
  conditions?: Criterion[];
}

export interface SshdConfig {
  /** Those that were read, the main one first. None if there is no config. */
  files: string[];
  /** In the order of their lines. */
  settings: Map<Keyword, Setting[]>;
  /** Lines with a keyword that we have not heard of. */
  unknown: { keyword: string; origin: string }[];
}

/** How one sshd is started. */
export interface Daemon {
  config: string;
  /** Lines that come before the config's own. */
  options: string[];
  /** Where it gets them. */
  origin: string;
}

export interface ConfigSource {
  /** Undefined if there is no such file. */
  read(path: string): string | undefined;
  glob(pattern: string): string[];
  version(): SshdVersion | undefined;
}

interface Directive {
  /** Lower-cased. */
  keyword: string;
  words: string[];
  /** All that follows the keyword. */
  text: string;
}

export const fileOf = ({ origin }: Setting): string => origin.replace(/:\d+$/, '');

export function cannotUnderstand(origin: string, cause: string): Failure {
  return new Failure(`cannot tell which key files sshd reads: ${origin}: ${cause}`, {
    hint: "check it with 'sshd -t'",
  });
}

/** `visit` is shown each setting of the files, whatever its keyword. */
export function parseSshdConfig(
  daemon: Daemon,
  source: ConfigSource,
  visit?: (keyword: string, setting: Setting) => void,
): SshdConfig {
  const config: SshdConfig = { files: [], settings: new Map(), unknown: [] };
  const include = (word: string, origin: string, conditions: Criterion[] | undefined, depth: number): void => {
    if (word === '') throw cannotUnderstand(origin, 'an argument is empty');
    for (const match of source.glob(includePattern(word))) {
      if (depth > DEEPEST_INCLUDE) throw cannotUnderstand(origin, `includes nest deeper than ${DEEPEST_INCLUDE}`);
      if (config.files.length >= MOST_FILES)
        throw cannotUnderstand(origin, `more than ${MOST_FILES} files are included`);
      if (!read(match, conditions, depth)) throw cannotUnderstand(origin, `${match} is a link to nothing`);
    }
  };
  const read = (file: string, inherited: Criterion[] | undefined, depth: number): boolean => {
    const content = source.read(file);
    if (content === undefined) return false;
    config.files.push(file);
    // A Match block ends with its own file, and one around an Include holds for all that is included.
    let conditions = inherited;
    for (const [index, line] of content.split('\n').entries()) {
      const origin = `${file}:${index + 1}`;
      const directive = splitDirective(line, origin);
      if (!directive) continue;
      const { keyword, words } = directive;
      if (keyword !== 'match') visit?.(keyword, { words, origin, conditions });
      if (keyword === 'match') conditions = [...(inherited ?? []), ...parseMatch(directive, origin, source)];
      else if (keyword === 'include') for (const word of words) include(word, origin, conditions, depth + 1);
      else if (KNOWN_KEYWORDS.has(keyword)) keep(keyword, { words, origin, conditions }, config);
      else config.unknown.push({ keyword, origin });
    }
    return true;
  };
  for (const option of daemon.options) {
    const { keyword = '', words = [] } = splitDirective(option, daemon.origin) ?? {};
    keep(keyword, { words, origin: daemon.origin }, config);
  }
  read(daemon.config, undefined, 0);
  return config;
}

function keep(written: string, setting: Setting, { settings }: SshdConfig): void {
  const keyword = KEPT_KEYWORDS.get(written);
  if (!keyword) return;
  const { words, origin, conditions } = setting;
  if (words.includes('')) throw cannotUnderstand(origin, 'an argument is empty');
  if (!GLOBAL_ONLY.includes(keyword)) append(settings, keyword, setting);
  else if (conditions?.length) throw cannotUnderstand(origin, `${keyword} is not allowed in a Match block`);
  else append(settings, keyword, { words, origin });
}

/** Relative to /etc/ssh, wherever the config itself is. A `~` is not expanded, and so names an entry of `/`. */
export function includePattern(word: string): string {
  if (word.startsWith('~')) return `/${word}`;
  return word.startsWith('/') ? word : `${SSH_DIRECTORY}/${word}`;
}

/** Undefined for a blank line or a comment. */
export function splitDirective(line: string, origin: string): Directive | undefined {
  const trimmed = line.replace(/^[ \t\r]+/, '').replace(/(?<![ \t\r\f])[ \t\r\f]+$/, '');
  if (trimmed === '' || trimmed.startsWith('#')) return undefined;
  const first = takePlainWord(trimmed);
  const { word = '', rest: text = '' } = (first?.word === '' ? takePlainWord(first.rest) : first) ?? {};
  // sshd passes over a line whose keyword it cannot make out.
  if (word === '' || word.startsWith('#')) return undefined;
  const keyword = word.toLowerCase();
  const words = splitWords(text);
  if (!words) throw cannotUnderstand(origin, 'a quote is not closed');
  if (words.length === 0) throw cannotUnderstand(origin, `'${keyword}' has no argument`);
  return { keyword, words, text };
}

/** From 9.9 on, sshd splits a Match like any other line. Before, single quotes and backslashes were plain text. */
function parseMatch({ words, text }: Directive, origin: string, source: ConfigSource): Criterion[] {
  const newer = parseCriteria(words);
  const older = parseCriteria(splitPlainWords(text));
  const agree = JSON.stringify(newer) === JSON.stringify(older);
  const isNewer = agree || isAtLeast(source.version(), 9, 9);
  if (isNewer === undefined) return [{ name: 'unknown', patterns: text }];
  const criteria = isNewer ? newer : older;
  if (typeof criteria === 'string') throw cannotUnderstand(origin, criteria);
  if (criteria.some(({ name }) => name === 'version') && isAtLeast(source.version(), 10, 0) === false)
    throw cannotUnderstand(origin, 'Match Version needs OpenSSH 10');
  return criteria;
}

/** The criteria of a Match line, or what is wrong with them. */
export function parseCriteria(words: string[] | undefined): Criterion[] | string {
  if (!words) return 'a quote is not closed';
  if (words.length === 1 && words[0]?.toLowerCase() === 'all') return [];
  const rest = words.values();
  const criteria: Criterion[] = [];
  for (const word of rest) {
    const [, written = '', attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const name = written.toLowerCase();
    if (name === 'invalid-user') {
      criteria.push({ name, patterns: '' });
      continue;
    }
    if (!CRITERIA.includes(name)) return `Match cannot have '${written}' here`;
    const patterns = attached ?? rest.next().value;
    if (!patterns) return `Match ${written} has no pattern`;
    criteria.push({ name, patterns });
  }
  return criteria.length > 0 ? criteria : 'Match has no criteria';
}
