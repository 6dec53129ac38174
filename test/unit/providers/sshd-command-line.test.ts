import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  argumentsInTitle,
  argumentsInVariable,
  parseCommandLine,
} from '../../../providers/accounts/keys/sshd/command-line.ts';

test.each([
  ['-D', undefined, []],
  ['-Def /etc/ssh/two -p 22', '/etc/ssh/two', []],
  ['-f/a -f /b', '/b', []],
  ['-D -oCiphers=aes256-ctr -oPubkeyAcceptedKeyTypes=ssh-ed25519', undefined, ['PubkeyAcceptedKeyTypes=ssh-ed25519']],
  ['-o AuthorizedKeysFile /a /b -4', undefined, ['AuthorizedKeysFile /a /b']],
  [
    '-o AuthorizedKeysCommand /bin/keys -t -f %f -o AuthorizedKeysCommandUser nobody -f /c',
    '/c',
    ['AuthorizedKeysCommand /bin/keys -t -f %f'],
  ],
])('the command line %s', (text, config, options) => {
  expect(parseCommandLine(text)).toEqual({ config, options });
});

test('an sshd that only tests its config is no daemon', () => {
  expect(parseCommandLine('-t -f /tmp/new')).toBeUndefined();
});

test.each([
  [['sshd: /usr/sbin/sshd -D -f /a [listener] 0 of 10-100 startups'], '-D -f /a'],
  [['sshd: /usr/sbin/sshd [listener] 1 of 10-100 startups'], ''],
  [['/usr/sbin/sshd', '-D', '-oUsePAM=no'], '-D -oUsePAM=no'],
  [['sshd: ada [priv]'], undefined],
  [['sshd: sshd [priv]'], undefined],
  [['sshd: root@pts/0'], undefined],
])('the title %j', (argv, given) => {
  expect(argumentsInTitle(argv)).toBe(given);
});

test('the last assignment counts, without its quotes and comment', () => {
  const text = `#OPTIONS=-a\nOPTIONS=-b\nexport OPTIONS="-o 'AllowUsers a b' \\\n-4" # why\nMORE_OPTIONS=-c\n`;
  expect(argumentsInVariable('OPTIONS', text)).toBe('-o AllowUsers a b -4');
});

test('options survive a process title, however they are spelt and whatever stands between them', () => {
  const option = fc
    .tuple(fc.constantFrom('AuthorizedKeysFile=', 'denyusers '), fc.stringMatching(/^[\w/%]{1,8}( [\w/%]{1,8}){0,2}$/))
    .map((parts) => parts.join(''));
  const argument = fc.tuple(fc.constantFrom('-o', '-o ', '-Do ', '-p 22 -o', '-o Port=2 -e -o '), option);
  fc.assert(
    fc.property(fc.array(argument, { minLength: 1 }), (given) => {
      const title = `sshd: /usr/sbin/sshd ${given.map((parts) => parts.join('')).join(' ')} [listener] 0 of 10-100 startups`;
      expect(parseCommandLine(argumentsInTitle([title]) ?? '')?.options).toEqual(given.map(([, each]) => each));
    }),
    { seed: 1 },
  );
});
