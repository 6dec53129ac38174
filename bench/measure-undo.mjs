// Runs on a scratch host: a run and its undo take turns, and with flags so does a run that has them. Prints JSON.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { median, timed } from './timing.mjs';
import { UNDO_WORKLOADS } from './undo-workloads.mjs';
import { compiledCatalog } from './workloads.mjs';

const [name, count, rounds, ...flags] = process.argv.slice(2);
const CATALOG = '/run/catalog.json';
const DESCRIBE = `cd /srv; ! test -e bench || { find bench -printf '%p %y %m %U %G\\n' -type f -exec cksum {} +; } | sort | cksum`;
const describeHost = () => execFileSync('sh', ['-c', DESCRIBE], { encoding: 'utf8' });

writeFileSync(CATALOG, compiledCatalog(UNDO_WORKLOADS[name](Number(count))));
const before = describeHost();
let stores = 0;

/** Each has a new store, on the filesystem of the files. The host is judged by looking at it, not by asking the agent. */
function runAndUndo(runFlags) {
  const store = ['--state-dir', `/srv/state${stores++}`];
  const agent = (...args) => [process.execPath, 'dist/agent.js', ...args, ...store];
  const run = timed(agent('apply', CATALOG, '--detailed-exitcodes', ...runFlags), 2);
  if (describeHost() === before) throw new Error(`the run of ${name} changed nothing`);
  const undo = timed(agent('undo'));
  if (describeHost() !== before) throw new Error(`the undo of ${name} did not put the host back`);
  return { run, undo };
}

const [plain, flagged] = [[], []];
for (let round = 0; round < Number(rounds); round++) {
  plain.push(runAndUndo([]));
  if (flags.length > 0) flagged.push(runAndUndo(flags));
}
console.log(
  JSON.stringify({
    run: median(plain.map(({ run }) => run)),
    undo: median(plain.map(({ undo }) => undo)),
    flagged: median(flagged.map(({ run }) => run)),
  }),
);
