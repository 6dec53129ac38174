import { expect, test } from 'vitest';
import { MemoryHost } from '../../support/memory-host.ts';

test('a catalog changes the host in memory, and a second run finds nothing to do', async () => {
  const host = new MemoryHost({
    files: {
      '/etc/passwd': 'ada:x:1000:1000::/home/ada:/bin/sh\n',
      '/home': { link: 'var/home' },
      '/var/home/ada': { uid: 1000, gid: 1000 },
      '/var/home/ada/note': 'old\n',
    },
  });
  const catalog = { 'File[/home/ada/note]': { content: 'new\n', owner: 'ada' } };
  expect((await host.apply(catalog)).lines).toEqual([
    'change File[/home/ada/note] content',
    'change File[/home/ada/note] owner',
  ]);
  expect(host.files.readText('/var/home/ada/note')).toBe('new\n');
  expect(host.files.entry('/var/home/ada/note').uid).toBe(1000);
  expect((await host.apply(catalog)).lines).toEqual([]);
});

test("it has none of the real machine's files, accounts or mounts", () => {
  const host = new MemoryHost({ mounts: ['/dev/root[/etc] /srv/view ext4'] });
  expect(host.files.list('/')).toEqual(['etc', 'root', 'srv']);
  expect(host.accounts.user('nobody')).toBeUndefined();
  expect(host.mounts.all().map(({ target }) => target)).toEqual(['/', '/srv/view']);
  expect(host.mounts.aliasesOf('/etc/fstab')).toEqual(['/srv/view/fstab']);
});

test('a key is written for an account of its passwd file', async () => {
  const host = new MemoryHost({
    files: { '/etc/passwd': 'ada:x:1000:1000::/home/ada:/bin/sh\n', '/home/ada': { uid: 1000, gid: 1000 } },
  });
  const key = 'AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAB';
  const { lines } = await host.apply({ 'Ssh_authorized_key[laptop]': { user: 'ada', type: 'ssh-ed25519', key } });
  expect(host.files.readText('/home/ada/.ssh/authorized_keys'), lines.join('\n')).toBe(`ssh-ed25519 ${key} laptop\n`);
});
