import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalSource } from '../../../providers/mount/devices.ts';
import { driftedOptions, overruledOptions } from '../../../providers/mount/drift.ts';
import { hasStraySpace, kernelMeaning } from '../../../providers/shared/mounts/options.ts';
import { redactOptions, secretsInOptions, withoutCifsPassword } from '../../../providers/shared/mounts/secrets.ts';
import { parseMountinfo, redactSource } from '../../../src/host/mounts/mountinfo.ts';

test.for([
  ['tcp,hard,intr,rw,bg,rsize=1048576,_netdev,x-systemd.automount', []],
  ['nfsvers=4', []],
  ['vers=3,soft,ro,nosuid', ['ro', 'nosuid', 'vers=3', 'soft']],
])('NFS mounted as the kernel negotiated it, against %s', ([options, drifted]) => {
  const [live] = parseMountinfo(
    '9 1 0:9 / /n rw,relatime - nfs4 h:/ rw,vers=4.2,rsize=131072,hard,proto=tcp,timeo=600',
  );
  expect(driftedOptions({ options }, live, { memoryBytes: 2 ** 33 })).toEqual(drifted);
});

test('options that differ only in order or in what the kernel never sees need no remount', () => {
  expect(kernelMeaning('defaults,nosuid,size=1m,nofail')).toBe(kernelMeaning('size=1m,rw,nosuid'));
  expect(kernelMeaning('password=a,,b,ro')).toBe(kernelMeaning('ro,password=c'));
  expect(kernelMeaning('user,exec')).toBe(kernelMeaning('nodev,nosuid'));
  expect(kernelMeaning('size=1m')).not.toBe(kernelMeaning('size=2m'));
});

test('a timeout that a shared NFS superblock overrules is noticed', () => {
  const [live] = parseMountinfo('9 1 0:9 / /n rw - nfs4 h:/ rw,timeo=600,retrans=2');
  expect(overruledOptions({ options: 'timeo=77,retrans=2,rsize=1' }, live)).toEqual(['timeo=77']);
});

test.for([
  ['proc', 'rw', 'hidepid=2', ['hidepid=2']],
  ['proc', 'rw,hidepid=invisible', 'hidepid=2', []],
  ['proc', 'rw', 'hidepid=0', []],
  ['tmpfs', 'rw,size=1024k,nr_inodes=2048,mode=700', 'size=1m,nr_inodes=2k,mode=0755', []],
  ['tmpfs', 'rw,nr_inodes=2048', 'size=1m,nr_inodes=4k', ['size=1m', 'nr_inodes=4k']],
  ['ext4', 'rw,nodelalloc,commit=30,nodiscard', 'delalloc,commit=5,discard', ['delalloc', 'commit=5']],
  ['ext4', 'rw,commit=5', 'commit=0,dirsync', ['dirsync']],
  ['xfs', 'rw,inode64,logbufs=8,logbsize=32k,noquota', 'logbufs=4,logbsize=256k,quota', ['logbufs=4', 'quota']],
  ['vfat', 'rw,fmask=0077,dmask=0077', 'umask=077', []],
  ['vfat', 'rw,fmask=0022,dmask=0022', 'umask=077', ['umask=077']],
  ['devpts', 'rw,gid=100005,mode=620', 'gid=5,mode=0620', []],
])('%s that shows %s, against %s', ([type, shown, options, drifted]) => {
  const [live] = parseMountinfo(`9 1 0:9 / /n rw,relatime - ${type} x ${shown}`);
  expect(driftedOptions({ options }, live, { memoryBytes: 2 ** 33 })).toEqual(drifted);
});

test('a slash after an export or a share makes no other source', () => {
  const sources = ['host:/export/', 'host:/', '[fe80::1]:/a//b/', '//host/share/', 'LABEL="a"'];
  expect(sources.map(normalSource)).toEqual(['host:/export', 'host:/', '[fe80::1]:/a/b', '//host/share', 'LABEL=a']);
});

test.for([
  ['ro, noexec', true],
  ['ro ,noexec', true],
  ['size=1m noexec', true],
  ['size=1m mode=700', true],
  ['x-gvfs-name=My notes,ro', false],
  ['password=open now,context="a, b"', false],
  ['ssh_command=ssh -o Port=2', false],
])('a stray space in %s: %s', ([options, isStray]) => {
  expect(hasStraySpace(options)).toBe(isStray);
});

test('a password is found and hidden in every spelling, and the other options stay', () => {
  const spellings = [
    ...['password=S', 'pass=S', 'PASSWORD=S', 'password2=S', 'passwd=S', 'password="S,S"', 'password=S,,S', 'secret=S'],
    ...['username=DOM/al%S', 'user=al%S', 'user=al:S', 'key=passphrase:passphrase_passwd=S', 's3-secret-access-key=S'],
    ...['url=https://al:S@host/x', 'ssh_command=sshpass -p S ssh', 'auth_token=S'],
  ];
  const secret = fc.stringMatching(/^Q[a-z0-9 =%!#$:@]{0,6}Q$/);
  fc.assert(
    fc.property(fc.constantFrom(...spellings), secret, (spelling, text) => {
      fc.pre(!spelling.includes('sshpass') || !text.includes(' '));
      const options = `ro,${spelling.replace(/\bS\b/g, () => text)},uid=5`;
      expect(redactOptions(options)).toMatch(/^ro,[^Q]*\[redacted\][^Q]*,uid=5$/);
      expect(secretsInOptions(options).join()).toContain(text);
    }),
    { numRuns: 500 },
  );
  const harmless = 'credentials=/etc/c,secretfile=/etc/s,passwd_file=/etc/p,password_stdin,username=al,user,sec=krb5';
  expect(redactOptions(harmless)).toBe(harmless);
  expect(redactSource('curlftpfs#ftp://al:a@b@host/')).toBe('curlftpfs#ftp://al:[redacted]@host/');
});

test('a CIFS password is taken out of the options', () => {
  expect(['ro,password=a b,uid=5', 'pass=x', 'user=al%x,ro', 'password=a,,b'].map(withoutCifsPassword)).toEqual([
    { options: 'ro,uid=5', password: 'a b' },
    { options: 'defaults', password: 'x' },
    { options: 'user=al,ro', password: 'x' },
    { options: 'defaults', password: 'a,b' },
  ]);
});

test.for([
  ['user=al,password="a,b",ro', 'a,b'],
  ['user=al,password=a"b,ro', 'a"b'],
  ['user=al,password=,,a,,,ro', ',a,'],
  ['user=al%a,,b,ro', 'a,b'],
])('the password in %s reaches mount.cifs as it is meant', ([options = '', password]) => {
  expect(withoutCifsPassword(options)).toEqual({ options: 'user=al,ro', password });
});
