// Work that is held to a multiple of some other work. Each `measure` runs on a scratch host, and gives the two timings.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dump } from 'js-yaml';
import { median, timed } from '../timing.mjs';
import { timeRepairs } from './repairs.mjs';

const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);
const resource = (type, title, parameters = {}) => ({ type, title, parameters });
const files = (count, content) =>
  numbers(count).map((n) => resource('file', `/srv/f${n}`, { content, owner: 'root', group: 'root', mode: '0644' }));
const shell = (script) => execFileSync('sh', ['-ec', script], { encoding: 'utf8' });

/** Saves a written catalog, and gives the command that applies it. */
function applying(resources, format = 'json') {
  const path = `/run/site.${format}`;
  writeFileSync(path, format === 'json' ? JSON.stringify({ resources }) : dump({ resources }));
  return [process.execPath, 'dist/agent.js', 'apply', path, '--detailed-exitcodes'];
}

function inTurns(...commands) {
  const rounds = numbers(5).map(() => commands.map((command) => timed(command)));
  return commands.map((_, side) => median(rounds.map((round) => round[side])));
}

function expectCount(what, found, wanted) {
  if (found !== wanted) throw new Error(`there are ${found} ${what}, and not ${wanted}`);
}

const expectLines = (path, pattern, wanted) =>
  expectCount(`lines in ${path}`, readFileSync(path, 'utf8').match(pattern)?.length, wanted);

function edits(type, path, parameters) {
  return {
    work: `2,000 new \`${type}\` lines in one file`,
    against: 'the unchanged run',
    goal: 2,
    measure() {
      writeFileSync('/srv/conf', '');
      const apply = applying(numbers(2000).map((n) => resource(type, `bench${n}`, parameters(n))));
      const first = timed(apply, 2);
      expectLines(path, /^[^#\n]*bench\d/gm, 2000);
      return [first, ...inTurns(apply)];
    },
  };
}

function publishPackages(names) {
  mkdirSync('/srv/repo');
  for (const name of names) {
    const control = `Package: ${name}\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: test\n`;
    mkdirSync(`/run/deb/${name}/DEBIAN`, { recursive: true });
    writeFileSync(`/run/deb/${name}/DEBIAN/control`, control);
    shell(`cd /srv/repo; dpkg-deb -Znone -b /run/deb/${name} ${name}.deb
      { cat /run/deb/${name}/DEBIAN/control
        printf 'Filename: ./%s\\nSize: %s\\nSHA256: %s\\n\\n' ${name}.deb "$(stat -c %s ${name}.deb)" "$(sha256sum <${name}.deb | cut -c-64)"
      } >>Packages`);
  }
  shell(`rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/*
    echo 'deb [trusted=yes] file:/srv/repo ./' >/etc/apt/sources.list; apt-get -qq update 2>/dev/null`);
}

function overwrites(work, ...options) {
  return {
    work,
    against: 'creating them',
    goal: 2,
    measure() {
      const created = timed([...applying(files(2000, 'old\n')), ...options], 2);
      const overwritten = timed([...applying(files(2000, 'newer\n')), ...options], 2);
      expectCount('new files', Number(shell('cat /srv/f* | grep -c newer')), 2000);
      return [overwritten, created];
    },
  };
}

export const PAIRS = {
  file_line: edits('file_line', '/srv/conf', (n) => ({
    path: '/srv/conf',
    match: `^bench${n} =`,
    line: `bench${n} = on`,
  })),
  ini_setting: edits('ini_setting', '/srv/conf', (n) => ({
    path: '/srv/conf',
    section: `part${n % 100}`,
    setting: `bench${n}`,
    value: 'on',
  })),
  host: edits('host', '/etc/hosts', (n) => ({ ip: `10.0.${n >> 8}.${n & 255}` })),
  cron: edits('cron', '/var/spool/cron/crontabs/root', (n) => ({ command: `/bin/true bench${n}`, minute: n % 60 })),
  overwrite: overwrites('Overwriting 2,000 files'),
  overwrite_disk: { ...overwrites('Overwriting 2,000 files on a real disk', '--state-dir=/srv/state'), isOnDisk: true },
  guards: {
    work: '500 guards',
    against: 'Node spawning them',
    goal: 1.5,
    measure() {
      const guarded = (n) => resource('exec', `e${n}`, { command: '/bin/false', unless: `/usr/bin/test ${n} -gt 0` });
      const spawning = `for (let n = 1; n <= 500; n++) require('child_process').spawnSync('/usr/bin/test', [\`\${n}\`, '-gt', '0'])`;
      return inTurns(applying(numbers(500).map(guarded)), [process.execPath, '-e', spawning]);
    },
  },
  users: {
    work: '300 new users',
    against: '300 `useradd`s',
    goal: 1.2,
    measure() {
      shell('mkdir /run/accounts; cp -p /etc/passwd /etc/shadow /etc/group /etc/gshadow /etc/sub?id /run/accounts');
      const users = numbers(300).map((n) => resource('user', `bench${n}`, { shell: '/bin/sh', managehome: true }));
      const ours = timed(applying(users), 2);
      expectLines('/etc/passwd', /^bench\d/gm, 300);
      // useradd is slower with more accounts, so both sides start from the same ones.
      shell('cp -p /run/accounts/* /etc; rm -r /home/bench[0-9]*');
      return [ours, timed(['sh', '-ec', 'for n in $(seq 300); do useradd -m -s /bin/sh bench$n; done'])];
    },
  },
  packages: {
    work: '30 packages, each followed by its file',
    against: 'one `apt-get`',
    goal: 2,
    measure() {
      const names = numbers(30).map((n) => `bench${n}`);
      publishPackages(names);
      const resources = names.flatMap((name) => [
        resource('package', name),
        resource('file', `/srv/${name}.conf`, { content: name, require: `Package[${name}]` }),
      ]);
      const install = ['apt-get', '-qy', 'install', ...names];
      // The first use of dpkg copies its files up from the machine, which neither side should pay for.
      for (const [program, ...args] of [install, ['dpkg', '-P', ...names]])
        execFileSync(program, args, { stdio: 'ignore' });
      const ours = timed(applying(resources), 2);
      expectCount('packages', Number(shell("dpkg -l 'bench[0-9]*' | grep -c ^ii")), 30);
      execFileSync('dpkg', ['-P', ...names]);
      return [ours, timed(install)];
    },
  },
  yaml: {
    work: 'A YAML catalog of 5,000 files, unchanged',
    against: 'the same as JSON',
    goal: 1.5,
    measure() {
      const commands = ['yaml', 'json'].map((format) => applying(files(5000, 'text\n'), format));
      timed(commands[0], 2);
      expectCount('files', readdirSync('/srv').filter((name) => /^f\d+$/.test(name)).length, 5000);
      return inTurns(...commands);
    },
  },
  repair: {
    work: "A watcher's repair at 10,000 resources",
    against: 'one at 1,000',
    goal: 2,
    async measure() {
      const at = (count) => timeRepairs(applying(files(count, 'text\n')), '/srv/f', 'text\n');
      const small = await at(1000);
      return [await at(10_000), small];
    },
  },
};
