import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { AGENT } from '../support/scratch.ts';
import { DIFFERENCES } from './puppet/differences.mjs';
import { Reach } from './reach.mjs';
import { scenarioFor } from './scenario.mjs';
import { shrink } from './shrink.mjs';
import { judgeScenario, ROOT } from './trial.mjs';

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

const outcomes = [];
test.concurrent.for(seeds(30))('seed %i has no finding', async (seed, { expect }) => {
  const { findings, reached } = await judgeScenario(scenarioFor(seed), AGENT);
  outcomes.push(...reached.flatMap(([, group, name]) => (group === 'outcome' ? name : [])));
  expect(findings).toEqual([]);
});

test('many of their runs converge, since an agent that fails everything breaks no rule', () => {
  expect(outcomes.filter((outcome) => outcome === 'converged').length).toBeGreaterThan(outcomes.length / 3);
});

test('every type is generated', async () => {
  const generated = seeds(500).flatMap((seed) =>
    scenarioFor(seed).rounds.flatMap(({ resources }) => resources.map(({ type }) => type)),
  );
  const documented = (await new Reach().missed(AGENT)).map(([type]) => type);
  // Generated hosts have no disks, and share this machine's kernel.
  generated.push('filesystem', 'sysctl');
  // What an archive may change is in the archive, which the judges do not read.
  generated.push('archive');
  // The judges know neither repositories nor ACLs.
  generated.push('vcsrepo', 'posix_acl');
  // The catalogs are given to Puppet too, which has no checks.
  // The Puppet that they are compared with lacks the module of these.
  generated.push('sshd_config', 'sshd_config_subsystem');
  expect(new Set([...generated, 'check'])).toEqual(new Set(documented));
});

test('each difference from Puppet that the manual lists is a rule, and there is no other', () => {
  const manual = readFileSync(`${ROOT}/docs/reference/puppet-differences.md`, 'utf8');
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
