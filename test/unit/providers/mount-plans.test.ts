import { expect, test } from 'vitest';
import { MemoryHost } from '../../support/memory-host.ts';

const TMPFS = { ensure: 'mounted', device: 'tmpfs', fstype: 'tmpfs' };
const LINE = 'tmpfs /srv/a tmpfs defaults 0 0';
const DISK = { '/dev/sdb': '', '/dev/sdc': '' };
const mountOn = (path) => `mount --types tmpfs --options defaults --source tmpfs --target ${path}`;
const unmountOf = (path) => `umount --no-canonicalize -- ${path}`;
const linesOf = (host) => host.files.readText('/etc/fstab').replaceAll('\t', ' ').split('\n').slice(0, -1);

function hostWith({ files, mounts, fstab = [] }) {
  return new MemoryHost({ files: { ...files, '/etc/fstab': fstab.map((line) => `${line}\n`).join('') }, mounts });
}

test.for([
  { name: 'a new mount', catalog: { 'Mount[/srv/a]': TMPFS }, commands: [mountOn('/srv/a')], after: [LINE] },
  {
    name: 'a line alone',
    catalog: { 'Mount[/srv/a]': { ...TMPFS, ensure: 'present' } },
    commands: [],
    after: [LINE],
  },
  {
    name: 'a mount made by hand',
    mounts: ['tmpfs /srv/a tmpfs'],
    catalog: { 'Mount[/srv/a]': TMPFS },
    commands: [],
    after: [LINE],
  },
  {
    name: 'a flag that was turned off by hand',
    mounts: ['tmpfs /srv/a tmpfs'],
    fstab: ['tmpfs /srv/a tmpfs noexec 0 0'],
    catalog: { 'Mount[/srv/a]': { ...TMPFS, options: 'noexec' } },
    commands: ['mount --options remount,rw,noexec --source tmpfs --target /srv/a'],
    after: ['tmpfs /srv/a tmpfs noexec 0 0'],
  },
  {
    name: 'another device',
    files: DISK,
    mounts: ['/dev/sdb /srv/a ext4'],
    fstab: ['/dev/sdb /srv/a ext4 defaults 0 0'],
    catalog: { 'Mount[/srv/a]': { ensure: 'mounted', device: '/dev/sdc' } },
    commands: [unmountOf('/srv/a'), 'mount --types ext4 --options defaults --source /dev/sdc --target /srv/a'],
    after: ['/dev/sdc /srv/a ext4 defaults 0 0'],
  },
  {
    name: 'nested mounts, declared from the inside out',
    catalog: { 'Mount[/srv/a/b]': TMPFS, 'Mount[/srv/a]': TMPFS },
    commands: [mountOn('/srv/a'), mountOn('/srv/a/b')],
    after: [LINE, 'tmpfs /srv/a/b tmpfs defaults 0 0'],
  },
  {
    name: 'nested mounts that go',
    mounts: ['tmpfs /srv/a tmpfs', 'inner /srv/a/b tmpfs'],
    fstab: [LINE],
    catalog: { 'Mount[/srv/a]': { ensure: 'absent' }, 'Mount[/srv/a/b]': { ensure: 'absent' } },
    commands: [unmountOf('/srv/a/b'), unmountOf('/srv/a')],
    after: [],
  },
  {
    name: 'an unmount that keeps its line',
    mounts: ['tmpfs /srv/a tmpfs'],
    fstab: [LINE],
    catalog: { 'Mount[/srv/a]': { ensure: 'unmounted' } },
    commands: [unmountOf('/srv/a')],
    after: [LINE],
  },
  {
    name: 'a name beneath a link on the host',
    files: { '/home': { link: 'var/home' }, '/var/home': {} },
    catalog: { 'Mount[/home/a]': TMPFS },
    commands: [mountOn('/var/home/a')],
    after: ['tmpfs /home/a tmpfs defaults 0 0'],
  },
  {
    name: 'a name beneath a link that is there as the catalog declares it',
    files: { '/home': { link: '/var/home' }, '/var/home': {} },
    catalog: { 'File[/home]': { ensure: 'link', target: '/var/home' }, 'Mount[/home/a]': TMPFS },
    commands: [mountOn('/var/home/a')],
    after: ['tmpfs /home/a tmpfs defaults 0 0'],
  },
])('$name is settled by one run', async ({ catalog, commands, after, ...before }) => {
  const host = hostWith(before);
  const first = await host.apply(catalog);
  expect(first.lines.filter((line) => /^(error|warning)|may change/.test(line))).toEqual([]);
  expect(first.commands).toEqual(commands);
  expect(linesOf(host)).toEqual(after);
  expect((await host.apply(catalog)).lines).toEqual([]);
});

test.for([
  {
    name: 'a link that the catalog makes',
    files: { '/srv/real': {} },
    catalog: { 'File[/srv/a]': { ensure: 'link', target: '/srv/real' }, 'Mount[/srv/a]': TMPFS },
    error: 'File[/srv/a] makes a link that leads /srv/a to /srv/real',
  },
  {
    name: 'a line from before a declared link',
    files: { '/srv/a': { link: '/srv/real' } },
    mounts: ['tmpfs /srv/real tmpfs'],
    fstab: [LINE],
    catalog: { 'File[/srv/a]': { ensure: 'link', target: '/srv/real' }, 'Mount[/srv/a]': { ensure: 'absent' } },
    error: 'File[/srv/a] makes a link that leads /srv/a to /srv/real',
  },
  {
    name: 'a link that the mount would hide',
    files: { '/srv/a/self': { link: '.' } },
    catalog: { 'Mount[/srv/a/self]': TMPFS },
    error: 'would hide the link /srv/a/self',
  },
  {
    name: "a link to another Mount's mount point",
    files: { '/srv/old': { link: 'a' } },
    mounts: ['tmpfs /srv/a tmpfs'],
    fstab: [LINE],
    catalog: { 'Mount[/srv/old]': { ensure: 'absent' }, 'Mount[/srv/a]': TMPFS },
    error: 'the mount point of Mount[/srv/a]',
  },
  {
    name: 'a link to another device',
    files: { ...DISK, '/srv/old': { link: 'a' } },
    mounts: ['/dev/sdb /srv/a ext4'],
    catalog: { 'Mount[/srv/old]': { ensure: 'mounted', device: '/dev/sdc', fstype: 'ext4' } },
    error: 'a link leads /srv/old to /srv/a, where /dev/sdb (ext4) is mounted',
  },
  {
    name: 'a link to another filesystem, with no device to tell them apart',
    files: { '/srv/a': { link: 'real' } },
    mounts: ['scratch /srv/real tmpfs'],
    fstab: [LINE],
    catalog: { 'Mount[/srv/a]': { ensure: 'absent' } },
    error: 'a link leads /srv/a to /srv/real, where scratch (tmpfs) is mounted',
  },
  {
    name: 'an undeclared mount beneath',
    mounts: ['tmpfs /srv/a tmpfs', 'inner /srv/a/b tmpfs'],
    fstab: [LINE],
    catalog: { 'Mount[/srv/a]': { ensure: 'absent' } },
    error: '/srv/a/b is mounted beneath it',
  },
])('$name fails the mount, which changes nothing', async ({ catalog, error, ...before }) => {
  const host = hostWith(before);
  const { lines, commands } = await host.apply(catalog);
  expect(lines.filter((line) => line.startsWith('error Mount'))).toEqual([expect.stringContaining(error)]);
  expect(commands).toEqual([]);
  expect(linesOf(host)).toEqual(before.fstab ?? []);
});
