// What a purge of keys removes, spares and holds back. test/cases/keys tries the same rules against a real sshd.
import { expect, test } from 'vitest';
import { MemoryHost } from '../../support/memory-host.ts';

const NAMES = ['laptop', 'desktop', 'stray'];
const blobOf = (name: string) =>
  Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20', 'latin1'), Buffer.alloc(32, name)]).toString('base64');
const [LAPTOP, DESKTOP, STRAY] = NAMES.map((name) => `ssh-ed25519 ${blobOf(name)} ${name}\n`);

const CONFIG = '/etc/ssh/sshd_config';
const ADA = '/home/ada/.ssh/authorized_keys';
const ADA2 = '/home/ada/.ssh/authorized_keys2';
const BOB = '/home/bob/.ssh/authorized_keys';
const BACKUP = '/home/backup/.ssh/authorized_keys';
const SHARED = '/etc/ssh/keys/all';
const UIDS = { ada: 1000, bob: 1001, backup: 34 };

const config = (...lines: string[]) => ({ [CONFIG]: `${[...lines, 'UsePAM yes'].join('\n')}\n` });
const key = (name: string, more = {}) => ({
  [`Ssh_authorized_key[${name}]`]: { user: 'ada', type: 'ssh-ed25519', key: blobOf(name), ...more },
});
const purge = (user: string, files: true | string[] = true) => ({ [`User[${user}]`]: { purge_ssh_keys: files } });
const purgeAll = (more = {}) => ({ 'Resources[ssh_authorized_key]': { purge: true, ...more } });

/** What is in a home belongs to its account. */
function hostWith(texts: Record<string, string>) {
  const files = { '/bin/sh': { text: '', mode: 0o755 }, '/etc/passwd': '', '/etc/group': '', '/etc/shadow': '' };
  for (const [name, uid] of Object.entries({ root: 0, ...UIDS })) {
    const home = uid === 0 ? '/root' : `/home/${name}`;
    files['/etc/passwd'] += `${name}:x:${uid}:${uid}::${home}:/bin/sh\n`;
    files['/etc/group'] += `${name}:x:${uid}:\n`;
    files['/etc/shadow'] += `${name}:*:19000:0:99999:7:::\n`;
    files[home] = files[`${home}/.ssh`] = { uid, gid: uid, mode: 0o700 };
  }
  for (const [path, text] of Object.entries({ ...config(), ...texts })) {
    const uid = UIDS[path.split('/')[2]];
    files[path] = uid ? { text, uid, gid: uid, mode: 0o600 } : text;
  }
  return new MemoryHost({ files });
}

/** `after` has the files that change. `problems` are all the warnings and errors, in order. */
const ROWS = [
  {
    rule: 'only declared keys and comments stay',
    files: { [ADA]: `# mine\n${STRAY}${LAPTOP}not a key\n${LAPTOP}`, [BOB]: STRAY },
    catalog: { ...purge('ada'), ...key('laptop') },
    after: { [ADA]: `# mine\n${LAPTOP}` },
  },
  {
    rule: "both of sshd's default files are purged",
    files: { [ADA]: STRAY, [ADA2]: DESKTOP + LAPTOP },
    catalog: { ...purge('ada'), ...key('laptop') },
    after: { [ADA]: LAPTOP, [ADA2]: '' },
  },
  {
    rule: 'an account with no declared key loses all',
    files: { [ADA]: LAPTOP + STRAY },
    catalog: purge('ada'),
    after: { [ADA]: '' },
  },
  {
    rule: 'the config says which files are purged',
    files: { ...config('AuthorizedKeysFile /etc/ssh/keys/%u'), '/etc/ssh/keys/ada': STRAY, [ADA]: STRAY },
    catalog: { ...purge('ada'), ...key('laptop') },
    after: { '/etc/ssh/keys/ada': LAPTOP },
  },
  {
    rule: 'a file that only some connections read is purged',
    files: {
      [CONFIG]: 'UsePAM yes\nMatch Address 10.0.0.0/8\nAuthorizedKeysFile .ssh/inside\n',
      '/home/ada/.ssh/inside': STRAY,
    },
    catalog: purge('ada'),
    after: { '/home/ada/.ssh/inside': '' },
  },
  {
    rule: 'a list of files stands in for those that sshd reads',
    files: { [ADA]: STRAY, [ADA2]: STRAY },
    catalog: purge('ada', ['~/.ssh/authorized_keys2']),
    after: { [ADA2]: '' },
  },
  {
    rule: 'a line that a file_line declares stays',
    files: { [ADA]: DESKTOP + STRAY },
    catalog: { ...purge('ada'), 'File_line[desktop]': { path: ADA, line: DESKTOP.trim() } },
    after: { [ADA]: DESKTOP },
  },
  {
    rule: 'a file whose content is declared stays',
    files: { [ADA]: STRAY },
    catalog: { ...purge('ada'), [`File[${ADA}]`]: { content: STRAY } },
  },
  {
    rule: 'a purge of every account includes system accounts',
    files: { [ADA]: LAPTOP + STRAY, [BOB]: LAPTOP, [BACKUP]: STRAY },
    catalog: { ...purgeAll(), ...key('laptop') },
    after: { [ADA]: LAPTOP, [BOB]: '', [BACKUP]: '' },
  },
  {
    rule: 'unless_uid and unless_system_user exempt accounts',
    files: { [ADA]: STRAY, [BOB]: STRAY, [BACKUP]: STRAY },
    catalog: purgeAll({ unless_uid: [UIDS.bob], unless_system_user: true }),
    after: { [ADA]: '' },
  },
  {
    rule: 'a file that another account logs in through stays',
    files: { ...config('AllowUsers ada bob', `AuthorizedKeysFile ${SHARED}`), [SHARED]: STRAY },
    catalog: purge('ada'),
    problems: [/^error .* is not purged, because sshd also reads it for bob;/],
  },
  {
    rule: 'a shared file is purged if all who share it are',
    files: { ...config('AllowUsers ada bob', `AuthorizedKeysFile ${SHARED}`), [SHARED]: STRAY },
    catalog: { ...purge('ada'), ...purge('bob') },
    after: { [SHARED]: '' },
  },
  {
    rule: 'a malformed key fails the purge',
    files: { [ADA]: STRAY },
    catalog: { ...purge('ada'), ...key('laptop', { key: blobOf('laptop').slice(0, 40) }) },
    problems: [/^error .* the key is malformed/, /^error User\[ada\] the keys of ada are not purged/],
  },
  {
    rule: 'the purge is held back if sshd refuses every declared key',
    files: { [ADA]: STRAY },
    catalog: { ...purge('ada'), ...key('laptop', { options: ['expiry-time="20200101"'] }) },
    after: { [ADA]: `${STRAY}expiry-time="20200101" ${LAPTOP}` },
    problems: [/^warning .* has passed/, /^error .* not purged, because sshd refuses every key/],
  },
  {
    rule: 'one refused key among working ones holds nothing back',
    files: { ...config('RevokedKeys /etc/ssh/revoked'), '/etc/ssh/revoked': DESKTOP, [ADA]: STRAY },
    catalog: { ...purge('ada'), ...key('laptop'), ...key('desktop') },
    after: { [ADA]: LAPTOP + DESKTOP },
    problems: [/^error .* it is revoked/],
  },
  {
    rule: 'an account that is closed on purpose is purged',
    files: { ...config('DenyUsers ada'), [ADA]: STRAY },
    catalog: { ...purge('ada'), ...key('laptop') },
    after: { [ADA]: LAPTOP },
    problems: [/^warning .* DenyUsers keeps it out/],
  },
  {
    rule: 'a config that cannot be understood fails the purge',
    files: { ...config('AuthorizedKeysFile "open'), [ADA]: STRAY },
    catalog: purge('ada'),
    problems: [/^error User\[ada\] cannot tell which key files sshd reads/],
  },
  {
    rule: "a purge of every account is not held back by another resource's partial failure",
    files: { [BOB]: STRAY, [ADA]: '' },
    catalog: {
      [`File[${ADA}]`]: { content: '' },
      ...key('laptop'),
      ...purgeAll({ require: 'Ssh_authorized_key[laptop]' }),
    },
    after: { [BOB]: '' },
    problems: [/^error .* the key is not added/],
  },
  {
    rule: 'a leaver is purged before the account goes',
    files: { [ADA]: LAPTOP },
    catalog: { 'User[ada]': { ensure: 'absent', purge_ssh_keys: true } },
    after: { [ADA]: '' },
  },
];

test.each(ROWS)('$rule', async ({ files, catalog, after = {}, problems = [] }) => {
  const host = hostWith(files);
  const { lines } = await host.apply(catalog);
  expect(lines.filter((line) => /^(warning|error) /.test(line))).toEqual(
    problems.map((each) => expect.stringMatching(each)),
  );
  for (const [path, text] of Object.entries({ ...files, ...after })) expect(host.files.readText(path), path).toBe(text);
  expect((await host.apply(catalog)).events.filter(({ kind }) => kind === 'change')).toEqual([]);
});

test('a key that an earlier run put in a target is purged once it leaves the catalog', async () => {
  const host = hostWith({ [SHARED]: STRAY });
  await host.apply(key('laptop', { target: SHARED }));
  expect(host.files.readText(SHARED)).toBe(STRAY + LAPTOP);
  await host.apply(purge('ada'));
  expect(host.files.readText(SHARED)).toBe(STRAY);
});
