// Runs on a scratch host: one tool on one workload. Prints its figures as JSON.
import { execFileSync, spawnSync } from 'node:child_process';
import { lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { median, timed } from './timing.mjs';
import { cfenginePolicy, compiledCatalog, WORKLOADS, writtenCatalog } from './workloads.mjs';

const [name, tool, ...flags] = process.argv.slice(2);
const workload = WORKLOADS[name];
const closePeer = tool === 'agent' && !flags.includes('--no-peers') ? workload.closePeer : undefined;
const resources = workload.resources();
const CATALOG = `/run/catalog.${workload.written ?? 'json'}`;
const COMMANDS = {
  agent: [process.execPath, 'dist/agent.js', 'apply', CATALOG, '--detailed-exitcodes'],
  floor: [process.execPath, 'bench/floor.cjs', CATALOG],
  'write-floor': [process.execPath, 'bench/write-floor.cjs', CATALOG],
  puppet: ['puppet', 'apply', '--catalog', CATALOG],
  cfengine: ['cf-agent', '--no-lock', '--file', '/run/policy.cf'],
};

/** By looking at the host, not by asking the tool. */
function requireConverged() {
  const ids = (file) =>
    new Map(
      readFileSync(file, 'utf8')
        .split('\n')
        .map((line) => [line.split(':')[0], Number(line.split(':')[2])]),
    );
  const [users, groups] = [ids('/etc/passwd'), ids('/etc/group')];
  const holds = {
    File(path, { content, source, mode, owner, group }) {
      if (source) return spawnSync('cmp', [source, path]).status === 0;
      const stats = lstatSync(path);
      const attributes =
        (stats.mode & 0o7777) === Number.parseInt(mode, 8) &&
        stats.uid === users.get(owner) &&
        stats.gid === groups.get(group);
      return attributes && (content === undefined || readFileSync(path, 'utf8') === content);
    },
    User: (title, { uid }) => users.get(title) === uid,
    Group: (title, { gid }) => groups.get(title) === gid,
    Mount: (title) =>
      ['/proc/mounts', '/etc/fstab'].every((table) => readFileSync(table, 'utf8').split(/\s/).includes(title)),
    Ssh_authorized_key: (_, { user, key }) => readFileSync(`/home/${user}/.ssh/authorized_keys`, 'utf8').includes(key),
  };
  const wrong = resources.find(({ type, title, parameters }) => !holds[type](title, parameters));
  if (wrong) throw new Error(`${tool} did not converge ${wrong.type}[${wrong.title}]`);
}

writeFileSync(CATALOG, workload.written ? writtenCatalog(resources, workload.written) : compiledCatalog(resources));
if ([tool, closePeer].includes('cfengine')) writeFileSync('/run/policy.cf', cfenginePolicy(resources), { mode: 0o600 });
if (workload.setup) execFileSync('sh', ['-c', workload.setup]);

const first = timed(COMMANDS[tool], tool === 'agent' ? 2 : 0);
requireConverged();
// The floor knows only compiled files with content.
const hasFloor = tool === 'agent' && /^(files|site|disk)/.test(name);
const isOnlyFirst = tool === 'write-floor' || tool === workload.closePeer;
const rounds = isOnlyFirst ? 0 : (tool === 'agent' && first.seconds < 10) || first.seconds < 0.5 ? 21 : 3;
const runs = { unchanged: [], floor: [], closePeer: [] };
// They take turns, so that all meet the same noise.
for (let round = 0; round < rounds; round++) {
  runs.unchanged.push(timed(COMMANDS[tool]));
  if (hasFloor) runs.floor.push(timed(COMMANDS.floor));
  if (closePeer) runs.closePeer.push(timed(COMMANDS[closePeer]));
}
requireConverged();
console.log(
  JSON.stringify({
    first,
    unchanged: median(runs.unchanged),
    floor: median(runs.floor),
    closePeer: median(runs.closePeer),
  }),
);
