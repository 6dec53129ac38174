// npm run test:generated. docs/testing.md describes the settings.
import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { compareWithPuppet, hasPuppet } from './puppet/compare.mjs';
import { Reach } from './reach.mjs';
import { caseOf, scenarioFor } from './scenario.mjs';
import { shrink } from './shrink.mjs';
import { judgeScenario, ROOT, writeCase } from './trial.mjs';

function setting(name, fallback) {
  const value = Number(process.env[name] || fallback);
  if (Number.isFinite(value) && value >= 0) return value;
  console.error(`${name} must be a number, not '${process.env[name]}'`);
  process.exit(2);
}

const agent = process.env.AGENT || `${process.execPath} ${join(ROOT, 'dist/agent.js')}`;
const firstSeed = Math.floor(setting('SEED', randomInt(1e9)));
const deadline = Date.now() + setting('MINUTES', 10) * 60_000;
const puppetEvery = hasPuppet() ? setting('PUPPET_EVERY', 8) : 0;
const shrinks = setting('SHRINK', 1) > 0;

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
  reach.add(result.reached);
  for (const kind of new Set(result.findings.map((finding) => finding.kind))) {
    found.set(kind, [...(found.get(kind) ?? []), seed]);
    if (found.get(kind).length > 1) continue;
    let smallest = result;
    const stillFails = async (candidate) => {
      const next = await check(candidate);
      if (next.findings.some((finding) => finding.kind === kind)) smallest = next;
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
    console.log(`Seed ${seed}: ${kind}\n  ${detail.replaceAll('\n', '\n  ')}\n  case: ${relative(ROOT, directory)}`);
  }
}

async function work(isFirst) {
  // The first seed is tried even with MINUTES=0, which is how one is repeated.
  while (Date.now() < deadline || (isFirst && nextSeed === firstSeed)) {
    const seed = nextSeed++;
    const scenario = scenarioFor(seed);
    await examine(seed, scenario, judged);
    if (seed % puppetEvery === 0) await examine(seed, { ...scenario, rounds: scenario.rounds.slice(0, 1) }, compared);
  }
}

if (process.getuid() !== 0) {
  console.error('The tests need root, to make their scratch hosts.');
  process.exit(2);
}
console.log(
  `Testing '${agent}' from seed ${firstSeed}, ${puppetEvery ? 'and comparing' : 'without comparing'} with Puppet`,
);
await Promise.all(Array.from({ length: availableParallelism() }, (_, index) => work(index === 0)));
console.log(`\n${await reach.describe(agent)}\n`);
for (const [kind, seeds] of found)
  console.log(
    `${kind}: seeds ${seeds.slice(0, 8).join(', ')}${seeds.length > 8 ? ` and ${seeds.length - 8} more` : ''}`,
  );
console.log(
  `Seeds ${firstSeed} to ${nextSeed - 1}: ${found.size === 0 ? 'no findings' : `${found.size} kinds of finding`}`,
);
process.exitCode = found.size === 0 ? 0 : 1;
