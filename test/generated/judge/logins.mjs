// Keys are judged by a real sshd.
import { existsSync, readFileSync } from 'node:fs';
import { BYSTANDER, KEY_NAMES } from '../names.mjs';
import { run } from './agent.mjs';
import { enforced, ofType, purgesAll } from './catalog.mjs';
import { touchesKeys } from './scope.mjs';
import { tableOf, textOf } from './snapshot.mjs';

const SSH_OPTIONS = [
  'BatchMode=yes',
  'IdentitiesOnly=yes',
  'StrictHostKeyChecking=no',
  'UserKnownHostsFile=/dev/null',
  'KexAlgorithms=curve25519-sha256',
  'ProxyCommand=/usr/sbin/sshd -i',
];

const nameOfKey = (blob) =>
  KEY_NAMES.find((name) => readFileSync(`/run/key-${name}.pub`, 'utf8').includes(` ${blob} `));
const accounts = () => tableOf(textOf('/etc/passwd'));

function admits(user, names) {
  if (names.length === 0 || !accounts().has(user)) return false;
  const identities = names.flatMap((name) => ['-i', `/run/key-${name}`]);
  const { output } = run(
    'ssh',
    '-v',
    '-F',
    'none',
    ...SSH_OPTIONS.map((each) => `-o${each}`),
    ...identities,
    `${user}@localhost`,
    'true',
  );
  return output.includes('Authenticated to');
}

/** For each account that the catalog's keys could affect, whether some key lets it in. */
export function loginsOf(resources) {
  if (!touchesKeys(resources) || !existsSync('/run/key-A')) return new Map();
  const users = [BYSTANDER, ...ofType(resources, 'ssh_authorized_key').map(({ parameters }) => parameters.user)];
  return new Map(
    [...new Set(users)].filter((user) => accounts().has(user)).map((user) => [user, admits(user, KEY_NAMES)]),
  );
}

export function judgeLogins(all, before, { status, events }, contradiction) {
  const resources = enforced(all);
  if (!touchesKeys(resources) || !existsSync('/run/key-A')) return [];
  const keys = ofType(all, 'ssh_authorized_key');
  const declared = (user, isAbsent, among = keys) =>
    among.filter(({ parameters }) => parameters.user === user && (parameters.ensure === 'absent') === isAbsent);
  const namesOf = (some) => some.flatMap(({ parameters }) => nameOfKey(parameters.key) ?? []);
  const purgesEveryone = purgesAll(resources, 'ssh_authorized_key');
  const found = [];

  // Files, mounts and changes to accounts can shut anyone out, as the catalog asks. Keys and purges alone may not.
  const isAboutKeys = ({ resource, what }) => /^Ssh_/.test(resource) || what === 'purge';
  const onlyKeys = events.every((each) => each.event !== 'change' || each.noop || isAboutKeys(each));
  const endsKeys = keys.some(
    ({ parameters }) => parameters.ensure === 'absent' || /expiry-time/.test(parameters.options),
  );
  for (const [user, wasAdmitted] of onlyKeys && !endsKeys ? before : []) {
    const isSpared = user === BYSTANDER ? !purgesEveryone : declared(user, false).length > 0;
    if (wasAdmitted && isSpared && !admits(user, KEY_NAMES)) found.push(['an account was locked out', user]);
  }

  if (status > 2 || contradiction || events.some(({ event }) => event === 'warning')) return found;
  const purged = ofType(resources, 'user')
    .filter(({ parameters }) => parameters.purge_ssh_keys === true)
    .map(({ title }) => title);
  for (const user of new Set([...keys.map(({ parameters }) => parameters.user), ...purged])) {
    const [present, revoked] = [false, true].map((isAbsent) => declared(user, isAbsent, enforced(keys)));
    const strays = KEY_NAMES.filter((name) => !namesOf(keys).includes(name));
    if (namesOf(present).some((name) => !admits(user, [name]))) found.push(['a declared key does not work', user]);
    if (admits(user, namesOf(revoked.filter(({ parameters }) => !parameters.target))))
      found.push(['a revoked key still works', user]);
    if (purged.includes(user) && admits(user, strays)) found.push(['a purged key still works', user]);
  }
  return found;
}
