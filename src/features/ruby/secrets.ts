import { unique } from '../../common/collections.ts';
import { Failure, REDACTED } from '../../common/problem.ts';
import { escapeRegExp } from '../../common/wildcard.ts';

/** Shorter pieces of a longer secret give nothing away. */
const SHORTEST_PIECE = 4;
/** The checksum by which Puppet shows a file's content. A short secret could be guessed from it. */
const CHECKSUM = '\\{(?:md5|sha\\d+)\\}[0-9a-f]+';

/** Hides one resource's secrets in what Ruby says, word by word too, since a module may quote a part or add escapes. */
export class Scrubber {
  private pattern: RegExp | undefined;
  private readonly secrets: string[] = [];

  constructor(secrets: string[]) {
    this.add(secrets);
  }

  add(more: string[]): void {
    const { secrets } = this;
    secrets.push(...more);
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
