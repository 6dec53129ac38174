// Usage, on a scratch host only: main.mjs CATALOG [KILL_AT]
// With THEN=undo or THEN=watch, that command is judged last, in place of `restore`.
// Applies the catalog with $TOOL, and judges the outcome by the rules in docs/internals/testing.md. Nothing here imports the agent.
import { readFileSync, writeSync } from 'node:fs';
import { SECRET } from '../names.mjs';
import { applyAndKill, printed, runAgent } from './agent.mjs';
import { readCatalog } from './catalog.mjs';
import { isContradiction } from './contradictions.mjs';
import { missedRefreshes, unreached } from './declared.mjs';
import { changedElsewhere, recordsOf, writtenElsewhere } from './elsewhere.mjs';
import { judgeLogins, loginsOf } from './logins.mjs';
import { complaintsOfReaders } from './readers.mjs';
import { unrestorable } from './restore.mjs';
import { endedBadly, leaks, mispredicted, secondRunChanges } from './runs.mjs';
import { differences, takeSnapshot, touched } from './snapshot.mjs';
import { undeclaredChanges } from './undeclared.mjs';
import { journalledRuns, notUndone } from './undo.mjs';
import { judgeWatcher } from './watch.mjs';

const { THEN } = process.env;
const [file, killAt] = process.argv.slice(2);
const resources = readCatalog(readFileSync(file, 'utf8'));
const findings = [];
const reached = [];
const report = (rule, found) =>
  findings.push(...found.map(([kind, detail]) => ({ kind: `rule ${rule}, ${kind}`, detail })));
const changesBetween = (first, second, kind) =>
  differences(first, second)
    .slice(0, 1)
    .map(({ key }) => [kind, key]);

const [complaints, logins] = [complaintsOfReaders(), loginsOf(resources)];
const before = takeSnapshot(resources);
const written = writtenElsewhere();
const dry = runAgent(file, '--noop');
report(3, changedElsewhere(written, writtenElsewhere(), []));
const afterDry = takeSnapshot(resources);
const [trace] = [...differences(before, afterDry), ...touched(before, afterDry)];
if (trace) report(3, [['a dry run changed the host', trace.key]]);

const earlierRuns = THEN === 'undo' ? journalledRuns() : [];
const first = killAt === undefined ? runAgent(file) : applyAndKill(file, killAt);
const { killed } = first;
const real = killed ? runAgent(file) : first;
report(2, changedElsewhere(written, writtenElsewhere(), recordsOf(resources)));
if (real.status === null) {
  // It may still be at work, so nothing else can be judged.
  findings.length = 0;
  report(7, endedBadly(real));
  finish([dry]);
}
const after = takeSnapshot(resources);
const contradiction = real.events.some(isContradiction);
const succeeded = real.status === 0 || real.status === 2;

report(2, undeclaredChanges(resources, before, after));
if (!killed) report(3, mispredicted(dry, real));
report(
  6,
  complaintsOfReaders().filter(([kind]) => !complaints.some(([earlier]) => earlier === kind)),
);
if (!killed && real.status <= 1) report(7, changesBetween(before, after, 'the exit code says that nothing changed'));
if (real.status !== 1) report(6, judgeLogins(resources, killed ? [] : logins, real));

if (real.status !== 1) report(1, unreached(resources, real, before, after));

const runs = [dry, real];
let settled = true;
if (succeeded) {
  report(1, missedRefreshes(resources, before, after));
  const second = runAgent(file);
  const changes = changesBetween(after, takeSnapshot(resources), 'a second run changed the host');
  report(1, [...secondRunChanges(second, resources), ...changes].slice(0, 1));
  settled = changes.length === 0;
  runs.push(second);
}
report(5, [...runs, ...(killed ? [first] : [])].flatMap(leaks));
report(7, runs.flatMap(endedBadly));
// Last, since it changes the host. To the next catalog that is more drift.
const restored = [];
if (THEN === 'undo') {
  const ownRuns = journalledRuns().filter((run) => !earlierRuns.includes(run));
  report(4, notUndone(ownRuns, resources, before, takeSnapshot(resources)));
  reached.push(...ownRuns.map(() => ['Runs', 'command', 'undo']));
} else if (THEN === 'watch' && succeeded && settled) {
  const { unrepaired, undeclared } = await judgeWatcher(file, resources, before, after);
  report(1, unrepaired);
  report(2, undeclared);
  reached.push(['Runs', 'command', 'watch']);
} else if (settled && !killed) report(4, unrestorable(resources, before, after, restored));
report(5, leaks({ output: printed.join('') }));

const outcome =
  real.status === 1 ? 'refused' : succeeded ? 'converged' : contradiction ? 'contradictory' : 'failed in part';
reached.push(['Runs', 'outcome', outcome], ...(killed ? [['Runs', 'outcome', 'killed first']] : []));
reached.push(['Runs', 'command', process.env.PULLED_FROM ? 'pull' : 'apply']);
reached.push(
  ...(JSON.stringify([resources, ...before.entries]).includes(SECRET) ? [['Runs', 'checked', 'secrets']] : []),
  ...restored.map(() => ['Runs', 'checked', 'restores']),
  ...[...logins.keys()].map(() => ['Runs', 'checked', 'logins']),
);
for (const { type, parameters } of real.status === 1 ? [] : resources) {
  reached.push(['Types', 'applied', type], ...Object.keys(parameters).map((name) => ['Parameters', type, name]));
}
for (const { resource, what, to } of real.events.filter(({ event }) => event === 'change')) {
  const action = what === 'ensure' ? `ensure ${to?.split(' ')[0]}` : what;
  reached.push(['Actions', resource.replace(/\[.*/s, '').toLowerCase(), action]);
}

finish(runs);

function finish(shown) {
  if (process.env.JUDGE_FORMAT === 'json') writeSync(1, `${JSON.stringify({ findings, reached })}\n`);
  else {
    console.log(
      findings.map(({ kind, detail }) => `${file}: ${kind}: ${detail}`).join('\n') || `${file}: every rule holds`,
    );
    for (const { name, events } of shown)
      console.error([`${file}, ${name}:`, ...events.map(({ msg }) => `  ${msg}`)].join('\n'));
  }
  process.exit(0);
}
