// How sshd reads the values of each keyword. All keywords here are lower-cased.
import { KEPT_KEYWORDS } from '../keys/sshd/keywords.ts';

/** A list is written as `names`, quoted where need be; as plain `words`; with `commas`; or as `lines`. */
type Shape = 'names' | 'words' | 'commas' | 'lines' | 'single';

const NAMES = /^(acceptenv|(allow|deny)(users|groups))$/;
const WORDS =
  /^(authorizedkeysfile|authenticationmethods|permitopen|permitlisten|setenv|channeltimeout|persourcepenalties)$/;
const COMMAS = /^(ciphers|macs|\w+algorithms|\w+acceptedkeytypes|persourcepenaltyexemptlist)$/;
const LINES = /^(port|listenaddress|hostkey|hostcertificate|include)$/;

const ALIASES = new Map([
  ['challengeresponseauthentication', 'kbdinteractiveauthentication'],
  ['skeyauthentication', 'kbdinteractiveauthentication'],
  ['hostbasedacceptedkeytypes', 'hostbasedacceptedalgorithms'],
  ['keepalive', 'tcpkeepalive'],
]);

export function shapeOf(keyword: string): Shape {
  if (NAMES.test(keyword)) return 'names';
  if (WORDS.test(keyword)) return 'words';
  if (COMMAS.test(keyword)) return 'commas';
  return LINES.test(keyword) ? 'lines' : 'single';
}

/** Of any other keyword, the first line wins. */
export function addsUp(keyword: string): boolean {
  return NAMES.test(keyword) || LINES.test(keyword);
}

/** One name for all the spellings of a setting. Each subsystem is a setting of its own. */
export function settingName(keyword: string, [first]: string[]): string {
  if (keyword === 'subsystem') return `subsystem ${first}`;
  return ALIASES.get(keyword) ?? KEPT_KEYWORDS.get(keyword)?.toLowerCase() ?? keyword;
}

/** Equal for the arguments that mean the same. */
export function meaningOf(words: string[]): string {
  return words
    .join('\n')
    .replace(/^(yes|no)$/i, (word) => word.toLowerCase())
    .replace(/^without-password$/, 'prohibit-password');
}
