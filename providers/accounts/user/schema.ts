import * as v from 'valibot';
import * as p from '../../../src/sdk/parameters.ts';
import { keyPathPattern } from '../../shared/accounts/parameters.ts';
import { loginName } from '../login-name.ts';

export const DAY_MS = 86_400_000;
const field = p.matching('text without `:`', /^[^:\r\n\0]*$/, "must not hold ':' or a newline");
const pathField = p.matching(
  'an absolute path without `:`',
  /^\/[^:\r\n\0]*$/,
  "must be an absolute path without ':' or a newline",
);
const empty = p.matching('nothing', /^$/);
const days = p.integer(-1);

export function dateOf(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** Days since 1970, in UTC. Day 0 would mean "never" to some tools, so it is day 1. */
export function dayOf(date: string): number {
  return Math.max(1, Date.parse(date) / DAY_MS);
}

const isDate = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(Date.parse(text) || 0).toISOString().startsWith(text);
const expiry = p.kind(
  '`YYYY-MM-DD` or `absent`',
  v.pipe(
    v.string('must be text'),
    v.check((text) => text === 'absent' || isDate(text), 'must be a date as YYYY-MM-DD, or absent'),
  ),
);

export const parameters = {
  name: loginName('By default the title.'),
  ensure: p.choice(['present', 'absent'])(
    'Default: `present`; in a compiled catalog, only if a property of the account is given.',
  ),
  uid: p.numericId('Its number. Files in the home follow it, except on other mounts.'),
  gid: p.accountName('The primary group.'),
  groups: {
    ...p.list(p.either(p.accountName, empty))('Supplementary groups.'),
    unordered: true,
    minimumUnless: { name: 'membership', value: 'inclusive' },
  },
  membership: p.choice(['minimum', 'inclusive'])('Whether `groups` is the whole list. Default: `minimum`.'),
  home: pathField('The home directory.'),
  managehome: p.boolean('Create, move and remove the home along with the account.'),
  shell: p.either(pathField, empty)('The login shell.'),
  comment: field('The GECOS field.'),
  password: {
    ...p.line(
      'The hash, or `!` or `*` for none. A clear password fails. It never appears in a log or on a command line.',
    ),
    secret: true,
  },
  password_min_age: days('Days; -1 for none.'),
  password_max_age: days('Days; -1 for none.'),
  password_warn_days: days('Days; -1 for none.'),
  expiry: expiry('When the account expires.'),
  system: p.boolean('When creating it, make it a system account.'),
  allowdupe: p.boolean('Allow a uid that another account has.'),
  forcelocal: p.boolean('Look only in `/etc/passwd`, never in a directory service.'),
  purge_ssh_keys: p.either(
    p.boolean,
    p.list(keyPathPattern),
  )(
    'Remove undeclared keys from the files that sshd reads, or from the listed ones. See [SSH keys](ssh_authorized_key.md).',
  ),
  provider: p.implementation(['useradd'])('The only implementation.'),
  ...p.allIgnored(['roles', 'auths', 'profiles', 'keys', 'project', 'attributes', 'salt', 'iterations', 'loginclass']),
  ...p.allIgnored(['role_membership', 'auth_membership', 'profile_membership', 'key_membership']),
  ...p.allIgnored(['attribute_membership', 'ia_load_module']),
};

export type Params = p.ParamsOf<typeof parameters>;

/** Puppet leaves a user alone of whom no property is declared. */
export function ensureOf(params: Params, fromPuppet: boolean): Params['ensure'] {
  const isProperty = (name: string): boolean => /^(uid|gid|groups|home|shell|comment|expiry|password.*)$/.test(name);
  return params.ensure ?? (!fromPuppet || Object.keys(params).some(isProperty) ? 'present' : undefined);
}
