// Gives each tool and workload a scratch host of its own, and prints the figures as Markdown.
import { describeMachine, mib, onScratchHost, ratio, seconds, table, withRealDirectories } from './timing.mjs';
import { WORKLOADS } from './workloads.mjs';

const chosen = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const withPeers = !process.argv.includes('--no-peers');

function measure(name, tool, realDirectory) {
  console.error(`${name}: ${tool}`);
  return onScratchHost(realDirectory, 'bench/measure.mjs', name, tool, ...(withPeers ? [] : ['--no-peers']));
}

/** Each tool's figures, from the host on which its first run took the median time. */
function measureTools(name, tools) {
  const { realDisk, hosts = 1 } = WORKLOADS[name];
  const figures = new Map(tools.map((tool) => [tool, []]));
  withRealDirectories((newDirectory) => {
    for (let host = 0; host < hosts; host++)
      for (const tool of tools) figures.get(tool).push(measure(name, tool, realDisk ? newDirectory() : ''));
  });
  const median = (all) => all.sort((a, b) => a.first.seconds - b.first.seconds)[all.length >> 1];
  return Object.fromEntries(tools.map((tool) => [tool, median(figures.get(tool))]));
}

const results = {};
for (const name of chosen.length > 0 ? chosen : Object.keys(WORKLOADS)) {
  if (!WORKLOADS[name]) throw new Error(`the workloads are: ${Object.keys(WORKLOADS).join(', ')}`);
  results[name] = measureTools(name, ['agent', ...(withPeers ? WORKLOADS[name].peers : [])]);
  const { closePeer } = results[name].agent;
  if (closePeer) results[name][WORKLOADS[name].closePeer].unchanged = closePeer;
}

const rows = Object.entries(results);
console.log(describeMachine());
table(
  'Unchanged run, in seconds and peak MiB',
  ['Workload', 'Agent', 'Floor', 'Agent ÷ floor', 'CFEngine', 'Puppet', 'Agent MiB', 'CFEngine MiB', 'Puppet MiB'],
  rows.map(([name, { agent, cfengine, puppet }]) => {
    const { floor } = agent;
    const [ours, ...theirs] = [agent, cfengine, puppet].map((tool) => tool?.unchanged);
    return [
      name,
      seconds(ours),
      seconds(floor),
      ratio(ours, floor),
      ...theirs.map(seconds),
      ...[ours, ...theirs].map(mib),
    ];
  }),
);
table(
  'First run, in seconds and peak MiB',
  ['Workload', 'Agent', 'Floor', 'CFEngine', 'Puppet', 'CFEngine ÷ agent', 'Puppet ÷ agent', 'Agent MiB'],
  rows.map(([name, { agent, cfengine, puppet, 'write-floor': floor }]) => {
    const [ours, ...theirs] = [agent, cfengine, puppet].map((tool) => tool?.first);
    return [name, ...[ours, floor?.first, ...theirs].map(seconds), ...theirs.map((run) => ratio(run, ours)), mib(ours)];
  }),
);
table(
  'Ten times the size',
  ['Workloads', 'Unchanged run', 'First run'],
  rows.flatMap(([name, { agent }]) => {
    const larger = results[`${name}0`]?.agent;
    return larger
      ? [[`${name} to ${name}0`, ratio(larger.unchanged, agent.unchanged), ratio(larger.first, agent.first)]]
      : [];
  }),
);
