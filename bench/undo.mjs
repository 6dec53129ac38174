// Times an undo against the run that it takes back, or a run with --rollback against one without. Prints Markdown.
import { describeMachine, mib, onScratchHost, ratio, seconds, table, withRealDirectories } from './timing.mjs';
import { UNDO_WORKLOADS } from './undo-workloads.mjs';

const MOST_RATIO = 2;
/** At 20,000 changes this takes minutes. */
const SLOW = ['purged'];

function measure(name, count, rounds, { realDirectory = '', flags = [] } = {}) {
  console.error(`${name}: ${count}`);
  return { name, count, ...onScratchHost(realDirectory, 'bench/measure-undo.mjs', name, count, rounds, ...flags) };
}

const eachWorkload = (use) => Object.keys(UNDO_WORKLOADS).flatMap(use);

function undoTable(title, results) {
  table(
    `${title}, in seconds and peak MiB`,
    ['Workload', 'Changes', 'Run', 'Undo', 'Undo ÷ run', 'Run MiB', 'Undo MiB'],
    results.map(({ name, count, run, undo }) => [
      name,
      count,
      seconds(run),
      seconds(undo),
      ratio(undo, run),
      mib(run),
      mib(undo),
    ]),
  );
  for (const { name, count, run, undo } of results)
    if (undo.seconds > MOST_RATIO * run.seconds) console.log(`\nToo slow: the undo of ${name} at ${count} changes`);
}

const PARTS = {
  undo() {
    undoTable(
      'Undo',
      eachWorkload((name) => [measure(name, 2000, 3), ...(SLOW.includes(name) ? [] : [measure(name, 20_000, 1)])]),
    );
  },
  'undo-slow'() {
    undoTable(
      'Undo of the runs that start cp for each directory',
      SLOW.map((name) => measure(name, 20_000, 1)),
    );
  },
  'undo-disk'() {
    undoTable(
      'Undo on the real disk',
      withRealDirectories((newDirectory) =>
        eachWorkload((name) => measure(name, 2000, 3, { realDirectory: newDirectory() })),
      ),
    );
  },
  rollback() {
    const flags = ['--rollback'];
    const results = ['created', 'tree', 'overwritten'].flatMap((name) => [
      measure(name, 10, 7, { flags }),
      measure(name, 2000, 3, { flags }),
    ]);
    table(
      'A run that succeeds, in seconds',
      ['Workload', 'Changes', 'Run', 'With --rollback', 'Ratio'],
      results.map(({ name, count, run, flagged }) => [
        name,
        count,
        seconds(run),
        seconds(flagged),
        ratio(flagged, run),
      ]),
    );
  },
};

console.log(describeMachine());
PARTS[process.argv[2]]();
