// Generated configs, read from the same disk by `agent keys` and by `sshd -T -C`.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joined, mostly, one, withSshd } from '../support/sshd.ts';

const USERS = { ada: 4601, bob: 4602 };
/** The first meets every criterion about connections that the configs have, and the second none. */
const CONNECTIONS = ['host=h,addr=192.0.2.1', 'host=other,addr=198.51.100.1'];

const path = one(
  ...['.ssh/a', '%h/b', '/k/%u', '"/q r/%U"', "'/s t'", '/u\\ v', '/w#x', '/y,z', '/e\\"f', '/c"d e"f'],
  ...["/g\\'h", '"/i\'j"', '/l\\\\m', '/n\\o', '/p=q', '/r%%s', '~/t', '~bob/u'],
);
const directive = joined(
  one('', '  ', '\t', '\r'),
  mostly(
    2,
    'AuthorizedKeysFile',
    'authorizedKEYSfile',
    '"AuthorizedKeysFile" ',
    'Authorized"KeysFile" ',
    '=AuthorizedKeysFile',
  ),
  mostly(2, ' ', '=', ' = ', '\t', '= ', ' ='),
  path,
  fc.array(joined(one(' ', '\t '), path), { maxLength: 2 }),
  one('', ' # note', '\r', ' \f'),
);
const criterion = fc.oneof(
  one('User ada', 'user b?b', 'User *,!ada', 'User !bob', 'User=bob', 'User ADA', 'Group sftp', 'group b*,x'),
  one(
    'Group "*,!sftp"',
    'Address 192.0.2.0/24',
    'Host h',
    'Host *',
    'Address *',
    '"User" ada',
    'User a"da"',
    'User "x y,ada"',
  ),
  one(
    "User 'ada'",
    "Group 'sftp'",
    "User 'x,bob,y'",
    'User a\\da',
    'User x\\ y,ada',
    'User = ada',
    'User "ada",bob',
    'User ada#x',
  ),
);
const match = fc.oneof(
  {
    weight: 4,
    arbitrary: joined(
      one('Match ', 'match=', 'Match\t'),
      criterion,
      fc.array(joined(one(' '), criterion), { maxLength: 1 }),
      mostly(4, '', ' # note'),
    ),
  },
  one('Match all', 'Match All # everyone', 'Match "all"'),
);
const harmless = one(
  '',
  '# AuthorizedKeysFile /no',
  'X11Forwarding no',
  'AuthorizedKeysFile none',
  '"open AuthorizedKeysFile /no',
);
const rare = one(
  'Match Version OpenSSH_1*',
  'Match Version OpenSSH_9*',
  'Match all User ada',
  'Match User',
  'StrictModes no',
  'Include @/dangling*',
  'Include ""',
);
const line = fc.oneof(
  { weight: 16, arbitrary: directive },
  { weight: 10, arbitrary: match },
  { weight: 5, arbitrary: harmless },
  rare,
);
const file = (extra) =>
  fc.array(fc.oneof({ weight: 2, arbitrary: line }, extra), { maxLength: 5 }).map((lines) => lines.join('\n'));
const configs = fc.record({
  main: file(
    one(
      ...['Include @/*.conf', 'Include @/9.conf missing', 'include /etc/ssh/@/leaf', 'Include @/d/*', 'Include @/d'],
      ...['Include "@/with space"', "Include '@/with space' @/leaf", 'Include @/with\\ space', 'Include=@/[0-9]*.c?nf'],
      ...[
        'Include ~/@/leaf',
        'Include @/d/../leaf',
        'Include @/{leaf,9.conf}',
        'Include @/*/inner',
        'Include @/le\\af',
      ],
      ...['Include @/leaf/', 'Include @/linked', 'Include @/d/.*n', 'Include ./@//leaf'],
    ),
  ),
  '9.conf': file(one('Include @/leaf')),
  ...Object.fromEntries(['10.conf', 'leaf', 'with space', 'd/inner', 'd/.hidden'].map((name) => [name, file(line)])),
});

/** What sshd's one line of unexpanded paths comes to. It drops the quoting, so the paths stay joined. */
function expanded(answer, user) {
  const tokens = { '%h': `/home/${user}`, '%u': user, '%U': USERS[user], '%%': '%' };
  // After a quoted keyword, `=` is no separator but the start of a relative path.
  const paths = answer.replace(/(^| )(?=\.ssh\/|=)/g, '$1%h/').replace(/%./g, (token) => tokens[token]);
  return paths === 'none' ? '' : paths;
}

test('the config is read as `sshd -T -C` reads it', async () => {
  const sample = fc.sample(configs, 200);
  const files = Object.fromEntries(
    sample.flatMap((config, n) =>
      Object.entries(config).map(([name, text]) => [`g/${n}/${name}`, text.replaceAll('@', `g/${n}`)]),
    ),
  );
  // A `~` in an Include is a directory of that name in the daemon's working directory, not one in /etc/ssh or root's home.
  const output = await withSshd(
    `groupadd sftp; useradd -u ${USERS.ada} -G sftp ada; useradd -u ${USERS.bob} bob; ssh-keygen -q -t ed25519 -N '' -f /run/host
    cp -r g /etc/ssh/; mkdir '/~' '/etc/ssh/~'; cp -r g '/~/'; cp -r g '/etc/ssh/~/'; cp -r g /root/; cd /
    for n in {0..${sample.length - 1}}; do
      at=/etc/ssh/g/$n; mkdir $at/d/directory; ln -s /dev/null $at/d/masked; ln -s nowhere $at/dangling; ln -s leaf $at/linked
      echo 'AuthorizedKeysFile /wrong' | tee "/etc/ssh/~/g/$n/leaf" >/root/g/$n/leaf
      for user in ada bob; do for connection in ${CONNECTIONS.join(' ')}; do
        /usr/sbin/sshd -T -h /run/host -f $at/main -C user=$user,$connection 2>&1 | grep -i '^authorizedkeysfile ' | cut -d' ' -f2- | grep . || echo refused
      done; done
      $TOOL keys ada bob --json --sshd-config $at/main 2>/dev/null | jq -c '[.accounts[].files]' | grep . || echo null
    done`,
    files,
  );
  const answers = output.trimEnd().split('\n');
  const seen = { refused: 0, conditional: 0, plain: 0 };
  for (const texts of sample) {
    const real = answers.splice(0, 4);
    const ours = JSON.parse(answers.shift());
    const about = JSON.stringify(texts);
    expect(ours === null, `whether ${about} is refused`).toBe(real.includes('refused'));
    if (ours === null) seen.refused++;
    for (const [index, user] of ours ? Object.keys(USERS).entries() : []) {
      const [special, usual] = real.splice(0, 2).map((answer) => expanded(answer, user));
      const paths = (conditional) =>
        ours[index].filter((each) => each.conditional === conditional).map((each) => each.path);
      const without = (text, some) =>
        some
          .toSorted((a, b) => b.length - a.length)
          .reduce((rest, each) => rest.replaceAll(each, ''), text)
          .trim();
      // A path that sshd lists twice is listed once here.
      expect(without(usual, paths(false)), `what ${user} usually has beyond ours, with ${about}`).toBe('');
      expect(
        paths(false).filter((each) => !usual.includes(each)),
        `what ${user} lacks, with ${about}`,
      ).toEqual([]);
      expect(paths(false).map((each) => usual.indexOf(each))).toEqual(
        paths(false)
          .map((each) => usual.indexOf(each))
          .sort((a, b) => a - b),
      );
      expect(
        without(special, [...paths(false), ...paths(true)]),
        `what ${user} may have beyond ours, with ${about}`,
      ).toBe('');
      seen[special === usual ? 'plain' : 'conditional']++;
    }
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(2);
});
