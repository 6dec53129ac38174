import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CONFORMANCE = join(ROOT, 'test/conformance');
export const AGENT = `${process.execPath} ${ROOT}/dist/agent.js`;

/** As one word for a shell. */
export const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

export function execute(program, args, options = {}) {
  return new Promise((done) => {
    const child = execFile(program, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      done({ status: error ? (error.code ?? 1) : 0, stdout, stderr }),
    );
    child.stdin.end();
  });
}

/** As root, inside the checkout, since a scratch host is sure to see that. Root's `.cache` is closed to others. */
export async function withFiles(files, work) {
  const base = process.getuid() === 0 ? join(ROOT, '.cache') : tmpdir();
  mkdirSync(base, { recursive: true });
  const directory = mkdtempSync(join(base, 'test-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(directory, name)), { recursive: true });
      writeFileSync(join(directory, name), content);
    }
    return await work(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Runs a script on a scratch host, with the cases' prelude, among `files`. Returns what it printed. */
export function onScratchHost(script, files = {}) {
  return withFiles({ ...files, 'steps.sh': script }, async (cwd) => {
    const args = ['bash', '-c', '. "$0"; . ./steps.sh', join(CONFORMANCE, 'prelude.sh')];
    const { status, stdout, stderr } = await execute(join(CONFORMANCE, 'scratch-host'), args, {
      cwd,
      env: { ...process.env, TOOL: AGENT, ROOT },
    });
    if (status !== 0)
      throw new Error(`the script exited with ${status}\n${stdout.slice(-4000)}\n${stderr.slice(-4000)}`);
    return stdout;
  });
}
