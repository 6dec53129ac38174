// Generated keys, options, configs, accounts and file modes, judged by real logins to a real sshd.
import fc from 'fast-check';
import { test } from 'vitest';
import { mostly, one, withSshd } from '../support/sshd.ts';

/** Every connection comes from 127.0.0.1, so each sound `from` lets it in. */
const OPTIONS = [
  ...[
    '127.0.0.0/8',
    '127.0.0.1/8',
    '127.0.0.1,10.0.0.1/24',
    '127.0.0.1/33',
    '127.0.0.*,!10.0.0.0/8',
    '127.0.0.1,',
    '!10.1.1.1',
  ],
  ...[
    '127.0/8',
    '127/8',
    '*,2001:db8::/32',
    '*,2001:db8::1/32',
    '*,::ffff:10.0.0.0/104',
    '127.0.0.0/200',
    '*,0x0a.010.0.0/16',
  ],
]
  .map((list) => `from="${list}"`)
  .concat(
    ['20990101', '20991301', '20990231', '20200101', '209901012400', '20990101120061Z', '2099', '19700101Z'].map(
      (time) => `expiry-time="${time}"`,
    ),
    ['db:5432', 'db:99999', 'db:0', 'db', '[::1]:*', '[::1]x:1', 'db/ssh', 'db:no-such-service', ':80'].map(
      (to) => `permitopen="${to}"`,
    ),
    ['permitlisten="8080"', 'permitlisten="h/80"', 'tunnel="1"', 'tunnel="9999999999"', 'tunnel="-1"', 'restrict'],
    [
      'environment="A=b"',
      'environment="A-B=c"',
      'principals="ada"',
      'no-pty,expiry-time="20990101",expiry-time="20200101"',
    ],
  );

/** $USER stands for the account, and $DIR for the scenario's own directory. */
const RULES = [
  ...[
    '+ssh-dss',
    '-ssh-ed25519',
    '-rsa*',
    '-rsa-sha2-512',
    'ssh-ed25519',
    'ecdsa*,ssh-ed25519',
    '^ssh-dss',
    'ssh-rsa',
  ].map((list) => `PubkeyAcceptedAlgorithms ${list}`),
  'PubkeyAcceptedKeyTypes rsa-sha2-256,ssh-ed25519',
  ...['RequiredRSASize 2048', 'RequiredRSASize 2049', 'PubkeyAuthentication no', 'AuthenticationMethods password'],
  ...['list', 'krl', 'hashes', 'others', 'others-krl', 'missing', 'junk', 'cut', 'empty'].map(
    (name) => `RevokedKeys $DIR/${name}`,
  ),
  ...[
    'AllowUsers root',
    'AllowUsers root\nAllowUsers u*',
    'AllowUsers $USER@127.0.0.1',
    'DenyUsers $USER',
    'DenyUsers u*@10.*',
  ],
  ...[
    'AllowGroups crew',
    'AllowGroups adm',
    'DenyGroups cr?w',
    'AuthenticationMethods password publickey',
    'DenyUsers u*@*',
  ],
];

const scenarios = fc.record({
  key: mostly(1, 'ed25519', 'rsa1024', 'rsa2048', 'ecdsa', 'dsa'),
  options: mostly(1, '', ...OPTIONS),
  global: fc.array(one('StrictModes no', 'StrictModes no', ...RULES), { maxLength: 1 }),
  block: mostly(3, undefined, 'Match User $USER', 'Match Group crew', 'Match User nobody', 'Match all'),
  blockRule: one(...RULES),
  pam: one('UsePAM yes', 'UsePAM yes', 'UsePAM no', ''),
  account: mostly(4, '', '-p !', "-p '!*'", '-e 2020-01-01', '-e 2099-01-01', '-s /bin/missing', '-s /etc/passwd'),
  // With a value, the account has uid 0.
  rootLogin: mostly(5, undefined, 'yes', 'no', 'prohibit-password', 'forced-commands-only'),
  home: mostly(3, '$DIR/home', '$DIR/link/home', '$DIR/h[o]me'),
  files: one(
    '%h/.ssh/keys $DIR/store/%u',
    '$DIR/store/%u .ssh/keys',
    '$DIR/store/%u .ssh/keys',
    '.ssh/keys $DIR/st*e/%u',
    '.ssh/keys',
  ),
  target: one('$HOME/.ssh/keys', '$DIR/store/$USER'),
  tweaks: fc.array(
    one(
      ...['600', '640', '664', '666', '000', '400'].map((mode) => `chmod ${mode} "$TARGET"`),
      ...['700', '750', '711', '775', '777', '1777'].map((mode) => `chmod ${mode} "\${TARGET%/*}"`),
      ...['root:', '$USER:', 'root:crew', 'daemon:', 'root:$USER'].map((owner) => `chown ${owner} "$TARGET"`),
      ...['chmod 775 "$HOME"', 'chmod 775 "$HOME"; chgrp crew "$HOME"', 'chmod 757 "$HOME"', 'chown root: "$HOME"'],
      ...[
        'chmod 775 $DIR; chgrp crew $DIR',
        'chmod 777 $DIR/real',
        'chmod 700 $DIR/real',
        'gpasswd -a daemon $USER; chmod g+w "$HOME"',
      ],
      ...[
        'chown root: "$TARGET"; chmod 600 "$TARGET"; setfacl -m u:$USER:r "$TARGET"',
        'setfacl -m u:$USER:- "$TARGET"',
      ],
      'mv "$TARGET" $DIR/real/keys; ln -s $DIR/real/keys "$TARGET"',
    ),
    { maxLength: 2 },
  ),
  copy: mostly(3, undefined, '', 'expiry-time="20200101",', 'cert-authority,', 'from="127.0.0.1/8",'),
});

const SET_UP = `groupadd crew
for spec in ed25519: rsa:1024 rsa:2048 ecdsa: dsa:; do bits=\${spec#*:}; ssh-keygen -q -t \${spec%:*} \${bits:+-b $bits} -N '' -C '' -f /run/\${spec/:/}; done
# OpenSSH 10 can neither make nor offer a DSA key, so another stands in.
[[ -e /run/dsa ]] && ALGORITHMS=+ssh-rsa,ssh-dss || { ALGORITHMS=+ssh-rsa; ssh-keygen -q -t ed25519 -N '' -C '' -f /run/dsa; }
for name in stray other host; do ssh-keygen -q -t ed25519 -N '' -C '' -f /run/$name; done
# enter KEY: what the session printed, which tells the line that let it in.
enter() {
  ssh -F none -p $PORT -o BatchMode=yes -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null \\
    -o KexAlgorithms=curve25519-sha256 -o PubkeyAcceptedAlgorithms=$ALGORITHMS -i /run/$1 $USER@127.0.0.1 echo declared 2>/dev/null | grep . || echo nobody
}`;

/** Prints one line of JSON: what sshd did and what the agent said, before and after a run that purges the account. */
function scriptFor(scenario, n) {
  const { key, options, global, block, blockRule, pam, account, rootLogin, home, files, target, tweaks, copy } =
    scenario;
  const config = [
    `AuthorizedKeysFile ${files}`,
    `PermitRootLogin ${rootLogin ?? 'no'}`,
    pam,
    ...global,
    ...(block ? [block, blockRule] : []),
  ];
  return `(USER=u${n} DIR=/srv/${n} PORT=${2200 + n}; HOME="${home}"; TARGET="${target}"; options='${options}'
    { mkdir -p $DIR/{real,store}; ln -s real $DIR/link; useradd -m -d "$HOME" -G crew -p '*' ${account} ${rootLogin ? '-o -u 0' : ''} $USER; mkdir "$HOME/.ssh"
      read -r type blob </run/${key}.pub; echo "$(cat /run/stray.pub) stray" >"$HOME/.ssh/keys"
      ${copy === undefined ? '' : `echo '${copy}command="echo copy"' "$type $blob copy" >>"$HOME/.ssh/keys"`}
      echo "\${options:+$options }$type $blob declared" >>"$TARGET"; chown -R $USER: "$HOME"
      ${tweaks.join('\n')}
      cd $DIR; cat /run/{other,${key}}.pub >list; cp /run/other.pub others; echo junk >junk; : >empty
      ssh-keygen -kf krl list; ssh-keygen -kf others-krl others; head -c -3 others-krl >cut
      sed 's/^/sha${n % 2 ? 1 : 256}: /' list | ssh-keygen -kf hashes -
    } >/dev/null 2>&1
    cat >config <<CONFIG\n${config.join('\n')}\nCONFIG
    # The agent cannot tell that an sshd was built without PAM.
    /usr/sbin/sshd -t -f config -h /run/host 2>&1 | grep -q 'Unsupported option UsePAM' && sed -i /^UsePAM/d config
    /usr/sbin/sshd -f $DIR/config -h /run/host -p $PORT -o ListenAddress=127.0.0.1 -o PidFile=$DIR/pid 2>/dev/null || { echo null; exit; }
    await test -s pid
    audit=$($TOOL keys $USER --json --sshd-config config); before=$(enter ${key}) strayBefore=$(enter stray)
    jq -n --arg user $USER --arg key $blob --arg options "$options" --arg target "$TARGET" '{resources: [
      {type: "user", title: $user, parameters: {purge_ssh_keys: true}},
      {type: "ssh_authorized_key", title: "declared", parameters: {$user, $key, $options, $target}}]}' >site.json
    apply site.json --sshd-config config >/dev/null
    jq -cn --argjson audit "$audit" --arg before $before --arg strayBefore $strayBefore --arg after $(enter ${key}) \\
      --arg strayAfter $(enter stray) --rawfile log $LOG '$ARGS.named'
    kill $(cat pid))`;
}

const SAMPLE = fc.sample(scenarios, Number(process.env.SCENARIOS ?? 200));

test.concurrent.for([0, 1])(
  'the verdict on a key is what sshd does, and a purge goes by it (half %i)',
  async (half, { expect }) => {
    const sample = SAMPLE.filter((_, n) => n % 2 === half);
    const results = (await withSshd([SET_UP, ...sample.map(scriptFor)].join('\n'))).trim().split('\n');
    expect(results).toHaveLength(sample.length);
    const seen = { accepted: 0, refused: 0, purged: 0, heldBack: 0 };
    for (const [n, scenario] of sample.entries()) {
      // Null where this sshd refuses the config, as OpenSSH 10 does one that names DSA.
      const result = JSON.parse(results[n]);
      if (!result) continue;
      const { audit, before, strayBefore, after, strayAfter, log } = result;
      const keys = audit.accounts[0].files.flatMap((file) => file.keys);
      const about = JSON.stringify({ scenario, keys, ...result, audit: undefined }, undefined, 1);
      const opens = (comment) => keys.some((key) => key.comment === comment && !key.problem);
      // An authority's line is sound, but lets in certificates and not its own key.
      const copyOpens = opens('copy') && scenario.copy !== 'cert-authority,';
      const first = keys.find(
        ({ comment, problem }) => !problem && (comment === 'declared' || (comment === 'copy' && copyOpens)),
      );
      expect.soft(first?.comment ?? 'nobody', `whose line lets the key in: ${about}`).toBe(before);
      expect.soft(opens('stray'), `whether the stray key works: ${about}`).toBe(strayBefore !== 'nobody');
      seen[before === 'declared' ? 'accepted' : 'refused']++;

      const reported = /^(Warning|Error)/m.test(log);
      expect.soft(reported, `a problem is reported unless the key works: ${about}`).toBe(after !== 'declared');
      if (after === 'declared') expect.soft(strayAfter, `left in: ${about}`).toBe('nobody');
      else if (strayBefore !== 'nobody') expect.soft(strayAfter, `locked out: ${about}`).not.toBe('nobody');
      if (strayBefore !== 'nobody') seen[strayAfter === 'nobody' ? 'purged' : 'heldBack']++;
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(sample.length / 20);
  },
);
