// npm run test:generated. docs/internals/testing.md describes the settings.
import { randomInt } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { compareWithPuppet, hasPuppet } from './puppet/compare.mjs';
import { Reach } from './reach.mjs';
import { caseOf, scenarioFor } from './scenario.mjs';
import { shrink } from './shrink.mjs';
import { judgeScenario, ROOT, runCase, writeCase } from './trial.mjs';

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function setting(name, fallback, pattern, takes) {
  const value = process.env[name] || String(fallback);
  return pattern.test(value) ? Number(value) : refuse(`${name} must be ${takes}, not '${value}'`);
}

/** A copy, so that a build in the meantime does no harm. */
function copyOfBuild() {
  const copy = join(ROOT, `.cache/build-${process.pid}`);
  cpSync(join(ROOT, 'dist'), copy, { recursive: true });
  process.on('exit', () => rmSync(copy, { recursive: true, force: true }));
  return `${process.execPath} ${copy}/agent.js`;
}

if (process.getuid() !== 0) refuse('The tests need root, to make their scratch hosts.');
const WHOLE = [/^\d{1,9}$/, 'a whole number of at most nine digits'];
const firstSeed = setting('SEED', randomInt(9e8), ...WHOLE);
const deadline = Date.now() + setting('MINUTES', 10, /^\d+(\.\d+)?$/, 'a number from 0 up') * 60_000;
const puppetEvery = setting('PUPPET_EVERY', 8, ...WHOLE) * Number(hasPuppet());
const shrinks = setting('SHRINK', 1, /^[01]$/, '0 or 1') === 1;
const agent = process.env.AGENT || copyOfBuild();
await runCase({ 'steps.sh': '[[ $($TOOL schema | jq -r ".definitions.File | type") == object ]]' }, agent).catch(() =>
  refuse(`'${agent} schema' prints no schema. AGENT must be a build of the agent, named by absolute paths.`),
);

let interrupted = false;
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    interrupted = true;
  });
}

const reach = new Reach();
const found = new Map();
let nextSeed = firstSeed;

/** A scenario that cannot be judged is a finding too, and no reason to stop. */
const asFinding = (error) => ({ findings: [{ kind: 'the test itself failed', detail: error.message }], reached: [] });
const judged = async (scenario) => ({
  ...(await judgeScenario(scenario, agent).catch(asFinding)),
  filesFor: (summary) => caseOf(scenario, summary),
});
const compared = (scenario) =>
  compareWithPuppet(scenario, agent).catch((error) => ({
    ...asFinding(error),
    filesFor: (summary) => caseOf(scenario, summary),
  }));

async function examine(seed, scenario, check) {
  const result = await check(scenario);
  // Ctrl-C reaches the scratch hosts too, and what they say then is no finding.
  if (interrupted) return;
  reach.add(result.reached);
  for (const kind of new Set(result.findings.map((finding) => finding.kind))) {
    found.set(kind, [...(found.get(kind) ?? []), seed]);
    if (found.get(kind).length > 1) continue;
    console.log(`Seed ${seed}: ${kind}`);
    let smallest = result;
    const stillFails = async (candidate) => {
      if (interrupted) return false;
      const next = await check(candidate);
      if (!interrupted && next.findings.some((finding) => finding.kind === kind)) smallest = next;
      return smallest === next;
    };
    if (shrinks) await shrink(scenario, stillFails);
    const directory = join(
      ROOT,
      '.cache/findings',
      `generated-${seed}-${kind.toLowerCase().replace(/\W+/g, '-').slice(0, 50)}`,
    );
    writeCase(directory, smallest.filesFor(`From seed ${seed}, which showed: ${kind}.`));
    const { detail } = smallest.findings.find((finding) => finding.kind === kind);
    console.log(`  ${detail.replaceAll('\n', '\n  ')}\n  case: ${relative(ROOT, directory)}`);
  }
}

async function work(isFirst) {
  // The first seed is tried even with MINUTES=0, which is how one is repeated.
  while ((Date.now() < deadline && !interrupted) || (isFirst && nextSeed === firstSeed)) {
    const seed = nextSeed++;
    const scenario = scenarioFor(seed);
    await examine(seed, scenario, judged);
    if (seed % puppetEvery === 0 && !interrupted)
      await examine(seed, { ...scenario, rounds: scenario.rounds.slice(0, 1) }, compared);
  }
}

const comparing = puppetEvery ? `one in ${puppetEvery} is` : 'none is';
console.log(`Testing '${agent}' from seed ${firstSeed}; ${comparing} compared with Puppet`);
await Promise.all(Array.from({ length: availableParallelism() }, (_, index) => work(index === 0)));
console.log(`\n${await reach.describe(agent)}\n`);
for (const [kind, seeds] of found)
  console.log(
    `${kind}: seeds ${seeds.slice(0, 8).join(', ')}${seeds.length > 8 ? ` and ${seeds.length - 8} more` : ''}`,
  );
// An agent that fails every resource breaks no rule.
const isIdle = nextSeed - firstSeed >= 30 && reach.count('Runs', 'outcome', 'converged') < (nextSeed - firstSeed) / 2;
if (isIdle) console.log('Too few runs converged for the search to mean anything.');
// Nor does a Puppet that fails every catalog show a difference.
const [matched, unmatched] = ['compared', 'Puppet failed'].map((name) => reach.count('Puppet', 'outcome', name));
const isPuppetIdle = unmatched >= 10 && matched < unmatched / 2;
if (isPuppetIdle) console.log('Puppet failed too often for the comparison to mean anything. It may lack a module.');
const outcome = found.size === 0 ? 'no findings' : `${found.size} kind${found.size === 1 ? '' : 's'} of finding`;
console.log(`Seeds ${firstSeed} to ${nextSeed - 1}${interrupted ? ', interrupted' : ''}: ${outcome}`);
process.exitCode = found.size === 0 && !isIdle && !isPuppetIdle && !interrupted ? 0 : 1;
