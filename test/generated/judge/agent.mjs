import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { SERVED } from '../names.mjs';

const TOOL = process.env.TOOL.split(' ').filter(Boolean);
const [REPORT, TRACE] = ['/run/judged-report.json', '/run/judged-trace'];
const SITE = process.env.PULLED_FROM;
const LIMIT_MS = 60_000;
/** The calls with which the agent makes a change, or starts a command that does. */
const CHANGING_CALLS = '?rename,?renameat,?mkdir,?mkdirat,?unlink,?unlinkat,?symlink,?symlinkat,fchown,fchmod,clone';

export function run(program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    timeout: LIMIT_MS,
    killSignal: 'SIGKILL',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return { status, stdout, output: stdout + stderr };
}

/** All that `agent` and `startAgent` have seen it print. */
export const printed = [];

export function agent(...args) {
  const result = run(...TOOL, ...args);
  printed.push(result.output);
  return result;
}

/** For a command that goes on until it is told to end. `end` resolves to its exit code. */
export function startAgent(...args) {
  const log = '/run/judged-log';
  const fd = openSync(log, 'w');
  const child = spawn(TOOL[0], [...TOOL.slice(1), ...args], { stdio: ['ignore', fd, fd] });
  const exit = once(child, 'exit');
  return {
    output: () => readFileSync(log, 'utf8'),
    async end() {
      child.kill();
      const [status] = await exit;
      printed.push(readFileSync(log, 'utf8'));
      return status;
    },
  };
}

/** Puts the catalog on the stand-in server, if the case has one. */
function commandFor(file) {
  if (!SITE) return ['apply', file];
  const resources = JSON.stringify(JSON.parse(readFileSync(file, 'utf8')).resources);
  writeFileSync(`${SITE}/production/resources.yaml`, resources.replaceAll(SERVED, 'puppet:///modules'));
  return ['pull', '--no-facter', '--no-ruby'];
}

function traced(name, straceFlags, file, flags) {
  rmSync(REPORT, { force: true });
  const apply = [
    ...commandFor(file),
    '--detailed-exitcodes',
    '--show-diff',
    '--log-format',
    'json',
    '--report',
    REPORT,
    ...flags,
  ];
  const { status, output } = run('strace', '-qq', '-o', TRACE, ...straceFlags, ...TOOL, ...apply);
  const events = output
    .split('\n')
    .filter(Boolean)
    .map((line) => (/^\{.*\}$/.test(line) ? JSON.parse(line) : { event: 'stray', msg: line }));
  const report = existsSync(REPORT) ? readFileSync(REPORT, 'utf8') : '';
  const stored = run(
    'find',
    '/var/lib/catalog-agent',
    ...(SITE ? [`${SITE}/report.json`] : []),
    '-maxdepth',
    '1',
    '-type',
    'f',
    // A backup that a kill cut short.
    '-not',
    '-name',
    'backup.tmp',
    // The cached catalog has the secrets, and must be private instead.
    '-not',
    '(',
    '-name',
    'catalog-*',
    '-perm',
    '600',
    ')',
    '-exec',
    'cat',
    '{}',
    '+',
  ).stdout;
  return { name, stored, status, output, events, report, commandLines: readFileSync(TRACE, 'latin1') };
}

export function runAgent(file, ...flags) {
  return traced(
    flags.length > 0 ? 'dry run' : 'real run',
    ['-f', '--seccomp-bpf', '-s4096', '-etrace=execve', '-esignal=none'],
    file,
    flags,
  );
}

/** A real run that is killed at the given use of any one call. `killed` tells whether it came to that. */
export function applyAndKill(file, count) {
  const inject = `-einject=${CHANGING_CALLS}:signal=KILL:when=${count}`;
  const result = traced('real run', [`-etrace=${CHANGING_CALLS}`, '-s0', inject], file, []);
  if (result.status !== null && result.status !== 137) return { ...result, killed: false };
  // The commands that it started outlive it.
  run(
    'sh',
    '-c',
    'while pgrep -x -r D,R,S "user(add|mod|del)|group(add|mod|del)|gpasswd|chpasswd|chage|u?mount|apt-get|dpkg|augtool|touch|rm|cp"; do sleep 0.05; done',
  );
  return { ...result, killed: true };
}
