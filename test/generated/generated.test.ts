import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { AGENT } from '../support/scratch.ts';
import { DIFFERENCES } from './puppet/differences.mjs';
import { Reach } from './reach.mjs';
import { scenarioFor } from './scenario.mjs';
import { shrink } from './shrink.mjs';
import { judgeScenario, ROOT, runCase } from './trial.mjs';

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

test.concurrent.for(seeds(30))('seed %i breaks no rule', async (seed, { expect }) => {
  expect((await judgeScenario(scenarioFor(seed), AGENT)).findings).toEqual([]);
});

test('every type is generated', async () => {
  const generated = seeds(500).flatMap((seed) =>
    scenarioFor(seed).rounds.flatMap(({ resources }) => resources.map(({ type }) => type)),
  );
  const documented = (await new Reach().missed(AGENT)).map(([type]) => type);
  expect(new Set(generated)).toEqual(new Set(documented));
});

test('each difference from Puppet that the manual lists is a rule, and there is no other', () => {
  const manual = readFileSync(`${ROOT}/docs/from-puppet.md`, 'utf8');
  const listed = [...manual.matchAll(/^\| ([^|*][^|]*) \| \S/gm)].map(([, name]) => name);
  expect(Object.keys(DIFFERENCES)).toEqual(listed);
});

test('shrinking leaves only what the failure needs', async () => {
  const needs = ({ host, rounds }) =>
    host.includes('groupadd ops') &&
    rounds.some(({ resources }) => resources.some(({ parameters }) => parameters.owner));
  const smallest = await shrink(seeds(100).map(scenarioFor).find(needs), needs);
  expect(smallest.host).toEqual(['groupadd ops']);
  expect(smallest.rounds.map(({ resources }) => resources.map(({ parameters }) => Object.keys(parameters)))).toEqual([
    [['owner']],
  ]);
});

// Each wraps the agent in a script that breaks one rule. `$real` is true in a real run.
test.concurrent.for([
  ['rule 1, the content of a file is not as declared', '$real && echo other >/srv/f'],
  ['rule 2, undeclared content changed', '$real && echo other >/srv/other'],
  ['rule 2, an undeclared mode changed', '$real && chmod 600 /srv/f'],
  ['rule 2, an undeclared user changed', '$real && sed -i s,/usr/games,/, /etc/passwd'],
  ['rule 3, a dry run changed the host', '$real || touch /srv/new'],
  ['rule 4, no copy was kept', 'rm -rf /var/lib/catalog-agent/backups'],
  ['rule 5, hush-token shows in the command line', '/bin/true hush-token'],
  ['rule 6, findmnt rejects fstab', '$real && echo broken >>/etc/fstab'],
  ['rule 7, the exit code hides or invents a failure', 'status=6'],
])('the judges notice: %s', async ([kind, fault], { expect }) => {
  const files = {
    'site.json': JSON.stringify({ resources: [{ type: 'file', title: '/srv/f', parameters: { content: 'new' } }] }),
    faulty: `${AGENT} "$@"; status=$?\n[[ $1 == apply && $* != *--noop* ]] && real=true || real=false\n${fault}\nexit $status\n`,
    'steps.sh': 'echo old | tee /srv/f >/srv/other; judge site.json',
  };
  expect((await runCase(files, 'bash faulty')).stdout).toContain(kind);
});
