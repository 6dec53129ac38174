// `agent diff` beside `agent validate` of the same two catalogs. Neither touches the host, so this needs no root.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { ratio, seconds, table } from './timing.mjs';
import { compiledCatalog, files, resource } from './workloads.mjs';

const ROUNDS = 7;
const KINDS = { compiled: compiledCatalog, written: (resources) => JSON.stringify({ resources }) };
const directory = mkdtempSync(`${tmpdir()}/bench-diff-`);
const [old, wanted] = ['old', 'new'].map((name) => `${directory}/${name}.json`);

function secondsOf(command) {
  const started = performance.now();
  execFileSync(process.execPath, ['dist/agent.js', command, old, wanted], { stdio: ['ignore', 'ignore', 'inherit'] });
  return (performance.now() - started) / 1000;
}

function edited({ type, title, parameters }) {
  return resource(type, title, { ...parameters, content: parameters.content?.replace('setting_9 ', 'option_9 ') });
}

const rows = Object.entries(KINDS).flatMap(([kind, spell]) =>
  [
    [10, 1],
    [10_000, 100],
    [10_000, 10_000],
  ].map(([count, changed]) => {
    const resources = files(count);
    writeFileSync(old, spell(resources));
    writeFileSync(wanted, spell(resources.map((each, n) => (n < resources.length - changed ? each : edited(each)))));
    const rounds = Array.from({ length: ROUNDS }, () => ['validate', 'diff'].map(secondsOf));
    const [validate, diff] = [0, 1].map((at) => ({
      seconds: rounds.map((round) => round[at]).sort((a, b) => a - b)[ROUNDS >> 1],
    }));
    return [kind, count, changed, seconds(validate), seconds(diff), ratio(diff, validate)];
  }),
);
rmSync(directory, { recursive: true });
table(
  'Comparing two catalogs, in seconds',
  ['Kind', 'Files', 'Changed', 'Validate both', 'Diff', 'Diff ÷ validate'],
  rows,
);
