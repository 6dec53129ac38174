// What the benchmarks share: a scratch host, a timed command, a median and a table.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';

const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();

export const describeMachine = () =>
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, real disk ${output('findmnt', '-no', 'FSTYPE', '-T', '.')}`;

/** Runs a script that prints JSON. Unless `realDirectory` is empty, it is the host's /srv. */
export function onScratchHost(realDirectory, ...script) {
  return JSON.parse(
    output('env', `REAL_SRV=${realDirectory}`, 'test/conformance/scratch-host', process.execPath, ...script),
  );
}

/** Gives `use` a maker of directories. They go only at the end: ext4 can be slow to create files after many were removed. */
export function withRealDirectories(use) {
  mkdirSync('.cache', { recursive: true });
  const parent = resolve(mkdtempSync('.cache/bench-'));
  try {
    return use(() => mkdtempSync(`${parent}/host-`));
  } finally {
    rmSync(parent, { recursive: true });
  }
}

/** Call it on a scratch host. */
export function timed(command, expectedStatus = 0) {
  const started = performance.now();
  const { status, stderr } = spawnSync('/usr/bin/time', ['-q', '-f', '%M %U %S', '-o', '/run/peak', ...command], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== expectedStatus) throw new Error(`${command.join(' ')} exited with ${status}: ${stderr}`);
  const [kib, user, system] = readFileSync('/run/peak', 'utf8').split(' ').map(Number);
  return { seconds, cpu: user + system, mib: kib / 1024 };
}

export function median(runs) {
  if (runs.length === 0) return undefined;
  const middle = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
  return {
    seconds: middle('seconds'),
    cpu: middle('cpu'),
    mib: Math.max(...runs.map(({ mib }) => mib)),
  };
}

export const seconds = (run) => (run ? run.seconds.toPrecision(3) : '');
export const mib = (run) => (run ? run.mib.toFixed(0) : '');
export const ratio = (a, b) => (a && b ? `${(a.seconds / b.seconds).toFixed(2)}×` : '');

export function table(title, header, rows) {
  console.log(
    [`\n${title}\n`, ...[header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)].join(
      '\n',
    ),
  );
}
