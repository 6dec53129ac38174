// Untidy hosts, as lines of shell. A line that fails, because of an earlier one, is simply without effect.
import fc from 'fast-check';
import { oneOf, text, upTo, weighted } from './choices.mjs';
import {
  ALIASES,
  BYSTANDER,
  DIRECTORIES,
  FILES,
  GROUPS,
  HOMES,
  IDS,
  KEY_FILES,
  KEY_NAMES,
  KNOWN_HOST_LINES,
  KNOWN_HOSTS,
  PACKAGES,
  SECRET,
  SETTINGS,
  SSHD_CONFIG,
  UNDECLARED,
  USERS,
} from './names.mjs';

const quoted = (paths) => oneOf(paths.map((path) => (path.includes(' ') ? `'${path}'` : path)));
const directory = quoted(DIRECTORIES);
const file = quoted(FILES);
const path = fc.oneof(directory, file);
const plainDirectory = DIRECTORIES.filter((each) => !each.includes(' '));
const key = text`ssh-ed25519 $${KEY_NAMES}`;

const content = oneOf(
  `# ${UNDECLARED}\\nk1=old\\n`,
  `${UNDECLARED}=1\\nk1=old\\nk2=old\\nk1=new`,
  `[main]\\r\\nk1 = old\\r\\n${UNDECLARED} = 1\\r\\n`,
  `# ${UNDECLARED} \\351\\n[main]\\n; k2 = 0\\n\\n[other]\\nk1 = old\\n`,
  '',
);

const files = weighted(
  [6, text`mkdir -p ${directory}`],
  [
    8,
    text`printf '${content}' | install -D -m ${[644, 644, 600, 4755, 2750]} -o ${['root', 'root', 'daemon']} /dev/stdin ${file}`,
  ],
  [2, text`ln -sT ${[...plainDirectory, 'a', '../m']} ${['/srv/link', '/srv/link', '/srv/m', '/srv/a/b']}`],
  [1, text`ln -sT ${[...FILES, 'f', 'missing']} ${file}`],
  [1, text`chown -h ${[...USERS, 'daemon']} ${path}`],
  [1, text`chmod ${[700, 775, 2775, 1777]} ${directory}`],
  [1, text`ln ${file} /srv/hard-link`],
  [1, text`printf '%s\\n' 'ada:$6$salt$${SECRET}InAPasswordFile' | timeout 1 tee -a ${file}`],
  [1, text`mkfifo ${file}`],
);

const mountedOn = (command) =>
  fc.tuple(directory, command).map(([point, make]) => `mkdir -p ${point} && ${make.replaceAll('POINT', point)}`);
const mounts = weighted(
  [
    3,
    mountedOn(
      text`mount -t tmpfs -o ${['mode=755', 'mode=755,noexec', 'size=4m']} ${['tmpfs', 'old']} POINT && echo ${UNDECLARED} >POINT/${['f', 'data']}`,
    ),
  ],
  [1, mountedOn(text`mount -t tmpfs -o ${['mode=755', 'ro']} tmpfs POINT`)],
  [3, mountedOn(text`mount --${['bind', 'bind', 'rbind']} ${directory} POINT`)],
  [
    2,
    text`echo '${['tmpfs', 'old']} ${[...plainDirectory, '/srv/m/']} tmpfs ${['defaults', 'noexec', 'size=4m 0 0']}' >>/etc/fstab`,
  ],
  [1, text`echo '${plainDirectory} ${plainDirectory} none bind 0 0' >>/etc/fstab`],
  [
    2,
    text`printf '${[`# ${UNDECLARED}`, `/dev/${UNDECLARED}  none swap sw 0 0\\n`, `//nas/${UNDECLARED} /mnt cifs noauto,password=${SECRET}-cifs 0 0\\n`]}\\n' >>/etc/fstab`,
  ],
);

const accounts = weighted(
  [5, text`useradd -m -p '*' ${['', '', '-u 3001 ', '-u 3002 ', '-G ops ']}${USERS}`],
  [1, text`useradd -M -d ${HOMES} -p '$6$salt$${SECRET}InTheShadowFile' ${USERS}`],
  [2, text`groupadd ${['', ...IDS.map((id) => `-g ${id} `)]}${GROUPS}`],
  [1, text`usermod -aG ${GROUPS} ${[...USERS, BYSTANDER]}`],
  [1, text`useradd -M -o -u "$(id -u ada)" -d /home/ada -p '*' ${BYSTANDER}`],
  [
    1,
    text`useradd -m -p '*' ${BYSTANDER} && echo "${key} ${UNDECLARED}" | put ${BYSTANDER} /home/${BYSTANDER}/.ssh/authorized_keys`,
  ],
  [1, text`busy ${USERS}`],
);

const keyLine = text`${['', '', 'no-pty ', '  ', 'expiry-time=\\"20200101\\" ']}${key} ${['laptop', 'old', '']}`;
const keyFile = upTo(3, fc.oneof(keyLine, keyLine, oneOf(`# ${UNDECLARED}`, 'not a key')), 1).map((lines) =>
  lines.join('\\n'),
);
const keys = weighted(
  [
    4,
    fc
      .tuple(keyFile, oneOf('\\n', '\\n', '', '\\r\\n'), oneOf('ada', 'ada', 'bob'), oneOf('', '', '2'))
      .map(
        ([lines, end, user, suffix]) =>
          `printf "${lines}${end}" | put ${user} /home/${user}/.ssh/authorized_keys${suffix}`,
      ),
  ],
  [2, text`printf "${keyFile}\\n" | install -D -m 644 /dev/stdin ${KEY_FILES.slice(2)}`],
  [1, text`ln -sT ${['/srv/keys', '/etc/ssh/keys/ada', 'authorized_keys']} /home/ada/.ssh/authorized_keys2`],
  [1, text`chmod ${['g+w', 'o+w']} ${['/home/ada', '/home/ada/.ssh']}`],
  [
    3,
    text`printf '%s\\n' ${['', "'Match User ada' ", "'Match Group ops' ", "'Match Address 10.0.0.0/8' "]}'AuthorizedKeysFile ${['/etc/ssh/keys/%u', '.ssh/authorized_keys /etc/ssh/keys/%u', '.ssh/authorized_keys /srv/keys', '"%h/.ssh/authorized_keys2"']}' >>${SSHD_CONFIG}`,
  ],
  [
    1,
    text`echo '${['StrictModes no', 'UsePAM no', 'PubkeyAcceptedAlgorithms rsa-sha2-512', 'DenyUsers bob']}' >/etc/ssh/sshd_config.d/policy.conf`,
  ],
);

const jobs = oneOf(
  `1 2 * * * /bin/${UNDECLARED}`,
  `MAILTO=${UNDECLARED}`,
  '# Puppet Name: report\\n5 * * * * /bin/old',
  '5 * * * * /bin/report',
  '',
);
const others = weighted(
  [
    3,
    text`printf '${upTo(3, jobs, 1).map((lines) => lines.join('\\n'))}\\n' | crontab -u ${['root', 'root', 'ada']} -`,
  ],
  [2, text`echo '${['10.0.0.9 web', '10.0.0.8  db web # old', '::1 web', `10.0.0.7 ${UNDECLARED}`]}' >>/etc/hosts`],
  [2, text`echo '${[...KNOWN_HOST_LINES, `# ${UNDECLARED}`]}' >>${[KNOWN_HOSTS]}`],
  [
    2,
    text`printf '${['staff: ada', 'root:\\t"|/bin/old -x",\\n  bob', `${UNDECLARED}: root`, `# ${UNDECLARED}`]}\\n' >>${[ALIASES]}`,
  ],
  [1, text`touch /run/running-${['app', 'db']}`],
);

export const packageStep = text`dpkg -i /srv/repo/${PACKAGES}_${['1.0', '2.0']}.deb`;

/** Most hosts have these, so that most resources have something to work on. */
const usual = fc
  .array(fc.integer({ min: 0, max: 3 }), { minLength: 4, maxLength: 4 })
  .map((dice) =>
    [
      'mkdir -p /srv/a/b /srv/src',
      "useradd -m -p '*' ada",
      'groupadd ops',
      `echo '${UNDECLARED}=1' | tee /srv/f /srv/a/f /srv/src/f`,
    ].filter((_, index) => dice[index] > 0),
  );

export const STEPS = { files, mounts, accounts, keys, others };

export const hostOf = (step) => fc.tuple(usual, upTo(10, step)).map((lists) => lists.flat());

/** What people and programs do between two runs. */
export const driftOf = (step) =>
  upTo(
    3,
    weighted(
      [4, step],
      [2, text`echo '${SETTINGS}=drifted' | timeout 1 tee -a ${file}`],
      [1, text`rm -rf --one-file-system ${path}`],
      [1, text`umount ${directory}`],
      [1, text`mount -o remount,bind,${['ro', 'noexec']} ${directory}`],
      [1, text`usermod -s /bin/dash ${USERS}`],
    ),
  );
