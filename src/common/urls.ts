// The secrets that a URL may hold, wherever it stands in a text.
import { unique } from './collections.ts';
import { REDACTED } from './problem.ts';

/** A name and a password, or a token in their place. For a login, as in `ssh://git@host`, a name alone is no token. */
const USERINFO =
  /(?<=\w:\/\/)(?:([^\s/:]*):(?!\d+\/)(\S*?)|(?<!(?:ssh|ftps?|rsync):\/\/)([^\s/:?#"<>]+))@(?![^\s/]*@)/gi;
/** What comes before the query may have been redacted already. */
const QUERY = /((?:\w:\/\/|\[redacted\])[^\s?"'<>]*\?)([^\s"'<>]+)/g;
const CREDENTIAL_IN_QUERY = /(token|sig|signature|secret|passw(or)?d|auth|credential|(api|access)[_-]?key)=/i;

const userinfoIn = (text: string): RegExpExecArray[] => (text.includes('@') ? [...text.matchAll(USERINFO)] : []);

export function passwordsIn(text: string): string[] {
  return userinfoIn(text).flatMap(([, , password]) => password || []);
}

/** The passwords, and the tokens that some servers take in place of the user's name. */
export function credentialsInUrls(text: string): string[] {
  return unique(userinfoIn(text).flatMap(([, user, password, token]) => password || user || token || []));
}

function redacted(text: string, hidesQuery: (query: string) => boolean): string {
  const rest = text.includes('@') ? text.replace(USERINFO, `${REDACTED}@`) : text;
  if (!rest.includes('?')) return rest;
  return rest.replace(QUERY, (whole, start: string, query: string) => (hidesQuery(query) ? start + REDACTED : whole));
}

/** For text that people read: any query may be a token. */
export function redactUrls(text: string): string {
  return redacted(text, () => true);
}

/** For text that must stay usable: a query goes only if it names a credential. */
export function redactUrlCredentials(text: string): string {
  return redacted(text, (query) => CREDENTIAL_IN_QUERY.test(query));
}

/** One valid URL, as messages name it. */
export function shownUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}
