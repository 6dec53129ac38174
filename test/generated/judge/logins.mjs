// Keys are judged by a real sshd.
import { existsSync, readFileSync } from 'node:fs';
import { BYSTANDER, KEY_NAMES, USERS } from '../names.mjs';
import { run } from './agent.mjs';
import { enforced, ofType, purgesNumber } from './catalog.mjs';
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

const PEOPLE = [BYSTANDER, ...USERS];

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

/** For each person's account, whether some key lets it in. */
export function loginsOf(resources) {
  if (!touchesKeys(resources) || !existsSync('/run/key-A')) return new Map();
  return new Map(PEOPLE.filter((user) => accounts().has(user)).map((user) => [user, admits(user, KEY_NAMES)]));
}

export function judgeLogins(all, before, { status, events }) {
  const resources = enforced(all);
  if (!touchesKeys(resources) || !existsSync('/run/key-A')) return [];
  const keys = ofType(all, 'ssh_authorized_key');
  const declared = (user, isAbsent, among = keys) =>
    among.filter(({ parameters }) => parameters.user === user && (parameters.ensure === 'absent') === isAbsent);
  const namesOf = (some) => some.flatMap(({ parameters }) => nameOfKey(parameters.key) ?? []);
  const ownPurgeOf = (user) => ofType(resources, 'user').find(({ title }) => title === user)?.parameters.purge_ssh_keys;
  const isWhollyPurged = (user) =>
    ownPurgeOf(user) === true || purgesNumber(resources, 'ssh_authorized_key', accounts().get(user)?.[2]);
  const found = [];

  // Files, mounts and changes to accounts can shut anyone out, as the catalog asks. Keys and purges alone may not.
  const isAboutKeys = ({ resource, what }) => /^Ssh_/.test(resource) || what === 'purge';
  const onlyKeys = events.every((each) => each.event !== 'change' || each.noop || isAboutKeys(each));
  const endsKeys = keys.some(
    ({ parameters }) => parameters.ensure === 'absent' || /expiry-time/.test(parameters.options),
  );
  for (const [user, wasAdmitted] of onlyKeys && !endsKeys ? before : []) {
    const isSpared = !(ownPurgeOf(user) || isWhollyPurged(user)) || declared(user, false).length > 0;
    if (wasAdmitted && isSpared && !admits(user, KEY_NAMES)) found.push(['an account was locked out', user]);
  }

  if (status > 2) return found;
  for (const user of PEOPLE) {
    const [present, revoked] = [false, true].map((isAbsent) => declared(user, isAbsent, enforced(keys)));
    const strays = KEY_NAMES.filter((name) => !namesOf(keys).includes(name));
    if (namesOf(present).some((name) => !admits(user, [name]))) found.push(['a declared key does not work', user]);
    // To Puppet, a key that is absent under one name and present under another is renamed.
    const renamed = process.env.PULLED_FROM ? namesOf(declared(user, false)) : [];
    const ended = namesOf(revoked.filter(({ parameters }) => !parameters.target));
    if (
      admits(
        user,
        ended.filter((name) => !renamed.includes(name)),
      )
    )
      found.push(['a revoked key still works', user]);
    if (isWhollyPurged(user) && admits(user, strays)) found.push(['a purged key still works', user]);
  }
  return found;
}
