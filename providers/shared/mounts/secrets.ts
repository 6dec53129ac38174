// Credentials in a mount's options or source.
import { type FstabEntry, REDACTED, redactSource, URL_PASSWORD } from '../../../src/sdk/index.ts';

const SECRET_NAME = /(^|[-_.:])(pass(wd|word|phrase)?\d?|pwd?|secret|token|sas|(secret|account|access|api)[-_]?key)$/i;
/** CIFS writes a comma in a password as two. */
const NAME_AND_VALUE = /(?<=^|,)([^,=]*)=((?:"[^"]*"|,,|[^,])*)/g;
const IN_USER_NAME = /(?<=^[^%:]*[%:]).+/s;
const IN_ANY_VALUE = [URL_PASSWORD, /(?<=pass(?:wd|word|phrase)=).+/is, /(?<=sshpass\W*-p\s*)\S+/];

export function isPassword(option: string): boolean {
  return option.includes('=') && SECRET_NAME.test(option.replace(/=.*/s, ''));
}

function patternsFor(name: string): RegExp[] {
  if (SECRET_NAME.test(name)) return [/.+/s];
  return /^\s*user(name)?$/i.test(name) ? [IN_USER_NAME] : IN_ANY_VALUE;
}

export function secretsInOptions(options: string): string[] {
  return [...options.matchAll(NAME_AND_VALUE)].flatMap(([, name = '', value = '']) =>
    patternsFor(name.trim()).flatMap((pattern) => pattern.exec(value)?.[0].replace(/^"|"$/g, '') || []),
  );
}

export function secretsInSource(source: string): string[] {
  return URL_PASSWORD.exec(source) ?? [];
}

/** For any text, since a comment or a broken line may hold what a line once did. */
export function mentionsSecret(text: string): boolean {
  const words = new Set(text.split(/\s+/).filter((word) => /[=:]/.test(word)));
  return [...words].some((word) => secretsInOptions(word).length + secretsInSource(word).length > 0);
}

export function redactOptions(options: string): string {
  return options.replace(
    NAME_AND_VALUE,
    (_, name: string, value: string) =>
      `${name}=${patternsFor(name.trim()).reduce((text, pattern) => text.replace(pattern, REDACTED), value)}`,
  );
}

export function redacted(entry: FstabEntry): FstabEntry {
  return { ...entry, source: redactSource(entry.source), options: redactOptions(entry.options) };
}

const CIFS_PASSWORD = /(?:(?:^|,)pass(?:word)?=|(?<=(?:^|,)user(?:name)?=[^,%"]+)%)(?:"([^"]+)"(?=,|$)|((?:,,|[^,])+))/;

/**
 * mount.cifs also reads the password from its environment, which other users cannot see as they can a command line.
 * There it has neither quotes nor doubled commas.
 */
export function withoutCifsPassword(options: string): { options: string; password?: string } {
  const [, quoted, plain] = CIFS_PASSWORD.exec(options) ?? [];
  if (plain === '""') return { options };
  return {
    options: options.replace(CIFS_PASSWORD, '').replace(/^,/, '') || 'defaults',
    password: quoted ?? plain?.replaceAll(',,', ','),
  };
}
