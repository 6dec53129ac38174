// `PASSWORD | password_hash: ACCOUNT, HOST`. The salt comes from the two names, so it tells nothing about the password.
import type { Liquid } from 'liquidjs';
import { getOrCompute } from '../../../common/collections.ts';
import { saltFrom, sha512Crypt } from '../../../common/sha512-crypt.ts';
import { type FilterCall, nonTextKind } from './filters.ts';
import type { LiquidValues } from './values.ts';

/** libxcrypt takes no longer one. */
const MOST_BYTES = 511;

function required(value: unknown, what: string): string {
  if (nonTextKind(value) || value === '') throw new Error(`'password_hash' needs ${what}`);
  return String(value);
}

export function addPasswordHash(liquid: Liquid, values: LiquidValues): void {
  const known = new Map<string, string>();
  liquid.registerFilter('password_hash', function (this: FilterCall, value: unknown, ...args: unknown[]) {
    values.sawSecret = true;
    const password = required(value, 'a password that is text, and not empty');
    if (/[\0\r\n]/.test(password) || Buffer.byteLength(password) > MOST_BYTES)
      throw new Error(`'password_hash' needs a password with no line break, of at most ${MOST_BYTES} bytes`);
    const account = required(args[0], `the account's name, as in password_hash: "alice"`);
    const globals = this.context.globals as { facts?: { hostname?: unknown } };
    const host = required(args.length > 1 ? args[1] : globals.facts?.hostname, 'facts.hostname, or a second name');
    const salt = saltFrom(JSON.stringify([account, host]));
    return getOrCompute(known, salt + password, () => sha512Crypt(password, salt));
  });
}
