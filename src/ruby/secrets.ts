import type { Declaration } from '../catalog/declaration.ts';
import { isSensitive } from '../catalog/rich-data.ts';
import { isMapping, unique } from '../common/collections.ts';
import { Failure, REDACTED } from '../common/problem.ts';
import { escapeRegExp } from '../common/wildcard.ts';

/** Shorter pieces of a longer secret give nothing away. */
const SHORTEST_PIECE = 4;
/** As Puppet shows a file's content. A short secret could be guessed from it. */
const CHECKSUM = '\\{(?:md5|sha\\d+)\\}[0-9a-f]+';

/** The texts that are marked Sensitive anywhere in an encoded value. */
export function secretsIn(value: unknown, isSecret = false): string[] {
  if (isSensitive(value)) return secretsIn(value.__pvalue, true);
  if (Array.isArray(value)) return value.flatMap((each) => secretsIn(each, isSecret));
  if (isMapping(value))
    return Object.entries(value).flatMap(([key, each]) => (key === '__ptype' ? [] : secretsIn(each, isSecret)));
  return isSecret && (typeof value === 'number' || (typeof value === 'string' && value !== '')) ? [String(value)] : [];
}

export function secretsOf({ parameters, sensitive, encoded }: Declaration): string[] {
  return sensitive.flatMap((name) => {
    const marked = secretsIn(encoded?.[name]);
    return marked.length > 0 ? marked : secretsIn(parameters[name], true);
  });
}

/** For what Ruby says of one resource. A module may quote a secret in part, or with escapes, so each word of it goes too. */
export class Scrubber {
  private readonly pattern: RegExp | undefined;

  constructor(secrets: string[]) {
    const words = secrets.flatMap(
      (secret) => secret.match(new RegExp(`[\\p{L}\\p{N}]{${SHORTEST_PIECE},256}`, 'gu')) ?? [],
    );
    const whole = secrets.filter((secret) => secret !== '' && secret.length <= 1024);
    const spelt = (secret: string): string =>
      [...secret].map((each) => (/\w/.test(each) ? each : `\\\\*${escapeRegExp(each)}`)).join('');
    const pieces = unique([...whole, ...words]).sort((a, b) => b.length - a.length);
    this.pattern = pieces.length > 0 ? new RegExp([CHECKSUM, ...pieces.map(spelt)].join('|'), 'g') : undefined;
  }

  text(text: string): string {
    return this.pattern ? text.replace(this.pattern, REDACTED) : text;
  }

  /** Changes the error in place, so that it keeps its kind. */
  error(error: unknown): unknown {
    if (!(error instanceof Failure)) return error;
    error.message = this.text(error.message);
    error.details.output &&= this.text(error.details.output);
    return error;
  }
}
