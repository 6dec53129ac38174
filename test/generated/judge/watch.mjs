// Rule 1 for `agent watch`: once it has seen drift in what a run wrote, a dry run finds nothing left to do.
import { appendFileSync, chmodSync, rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { runAgent, startAgent } from './agent.mjs';
import { differences, lstat, pathsTo } from './snapshot.mjs';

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

export async function unrepaired(file, resources, before, after) {
  const watcher = startAgent('watch', file);
  await until(() => /^Applied /m.test(watcher.output()));
  const written = differences(before, after)
    .flatMap(({ key }) => pathsTo(key, after).slice(0, 1))
    .filter((path) => /^\/(srv|home)\//.test(path) && lstat(path)?.isFile());
  written.forEach((path, index) => {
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
  if (status !== 0) return [['the watcher does not end cleanly', watcher.output()]];
  return pending.slice(0, 1).map(({ msg }) => ['the watcher leaves drift', `${msg}\n${watcher.output()}`]);
}
