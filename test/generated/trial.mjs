import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { caseOf } from './scenario.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CONFORMANCE = join(ROOT, 'test/conformance');

export function writeCase(directory, files) {
  rmSync(directory, { recursive: true, force: true });
  mkdirSync(directory, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(directory, name), content);
}

/** Runs a case on a scratch host. Returns its `stdout` and `stderr`. */
export async function runCase(files, tool, env = {}) {
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const cwd = mkdtempSync(join(ROOT, '.cache/scenario-'));
  try {
    writeCase(cwd, files);
    // The judges end a run that hangs. This limit is for a host's own steps.
    const args = [
      'timeout',
      '-s',
      'KILL',
      '600',
      'bash',
      '-c',
      '. "$0"; . ./steps.sh',
      join(CONFORMANCE, 'prelude.sh'),
    ];
    const options = { cwd, env: { ...process.env, ...env, TOOL: tool }, maxBuffer: 2 ** 26 };
    return await new Promise((resolve, reject) => {
      const settle = (error, stdout, stderr) =>
        error ? reject(new Error(`${files['steps.sh']}\n${stdout}\n${stderr}`)) : resolve({ stdout, stderr });
      execFile(join(CONFORMANCE, 'scratch-host'), args, options, settle).stdin.end();
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** A finding has a `kind`, which is the same for the same fault, and a `detail`. `reached` names what was exercised. */
export async function judgeScenario(scenario, agent) {
  const { stdout, stderr } = await runCase(caseOf(scenario, 'A generated scenario.'), agent, { JUDGE_FORMAT: 'json' });
  const verdicts = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  if (verdicts.length !== scenario.rounds.length) throw new Error(`a round was not judged:\n${stderr}`);
  return {
    findings: verdicts.flatMap(({ findings }) => findings),
    reached: verdicts.flatMap(({ reached }) => reached),
  };
}
