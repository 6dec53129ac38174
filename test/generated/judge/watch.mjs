// Rules 1 and 2 for `agent watch`: once it has seen drift in what a run wrote, a dry run finds nothing left to do,
// and nothing else has changed.
import { appendFileSync, chmodSync, rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { runAgent, startAgent } from './agent.mjs';
import { differences, leadsTo, lstat, pathsTo, takeSnapshot } from './snapshot.mjs';
import { undeclaredChanges } from './undeclared.mjs';

const PATIENCE_MS = 20_000;
const TAMPERINGS = [
  (path) => rmSync(path),
  (path) => appendFileSync(path, '# drift\n'),
  (path) => chmodSync(path, 0o666),
];

async function until(holds) {
  for (const deadline = Date.now() + PATIENCE_MS; !holds() && Date.now() < deadline; ) await setTimeout(300);
}

/** The manual leaves commands, packages, tidying and sources to the interval. */
function pendingChanges(file, resources) {
  const isWatched = ({ type, parameters: { noop, schedule, source } }) =>
    !/^(exec|service|notify|tidy|package|concat_file)$/.test(type) && !noop && !schedule && !source;
  const watched = new Set(resources.filter(isWatched).map(({ ref }) => ref));
  return runAgent(file, '--noop').events.filter(
    ({ event, resource, refresh, what }) =>
      event === 'change' && !refresh && what !== 'may change' && watched.has(resource),
  );
}

/** Returns the findings for each of the two rules. */
export async function judgeWatcher(file, resources, before, after) {
  const watcher = startAgent('watch', file, '--show-diff');
  await until(() => /^Applied /m.test(watcher.output()));
  const written = differences(before, after)
    .map(({ key }) => ({ key, path: pathsTo(key, after)[0] }))
    .filter(({ key, path }) => /^\/(srv|home)\//.test(path) && lstat(path)?.isFile() && leadsTo(path, key));
  written.forEach(({ path }, index) => {
    try {
      TAMPERINGS[(index + resources.length) % TAMPERINGS.length](path);
    } catch {
      // It is on a read-only filesystem, or the watcher has just replaced it.
    }
  });
  let pending = [];
  await until(() => {
    pending = pendingChanges(file, resources);
    return pending.length === 0;
  });
  const status = await watcher.end();
  const unrepaired =
    status === 0
      ? pending.slice(0, 1).map(({ msg }) => ['the watcher leaves drift', `${msg}\n${watcher.output()}`])
      : [['the watcher does not end cleanly', watcher.output()]];
  const undeclared = undeclaredChanges(resources, after, takeSnapshot(resources))
    .filter(([, detail]) => !written.some(({ key }) => detail.startsWith(`${key}: `)))
    .map(([kind, detail]) => [`under a watcher, ${kind}`, detail]);
  return { unrepaired, undeclared };
}
