// Runs on a scratch host: how soon `agent watch` repairs a file, what it costs when idle, and whether it grows.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { compiledCatalog, WORKLOADS } from './workloads.mjs';

const REPAIRS = Number(process.env.REPAIRS ?? 10_000);
const IDLE_SECONDS = 60;
const [CATALOG, REPORT] = ['/run/catalog.json', '/run/report.json'];
const resources = WORKLOADS.site.resources();
const files = resources.filter(({ parameters }) => parameters.content);
writeFileSync(CATALOG, compiledCatalog(resources));
const watcher = spawn(process.execPath, ['dist/agent.js', 'watch', CATALOG, '--report', REPORT], {
  stdio: ['ignore', 'ignore', 'inherit'],
});

async function until(holds) {
  const started = performance.now();
  while (!holds()) {
    if (performance.now() - started > 60_000) throw new Error('the watcher did not repair it');
    await setTimeout(2);
  }
  return performance.now() - started;
}

const ticksPerSecond = Number(execFileSync('getconf', ['CLK_TCK']));
function processorSeconds() {
  const fields = readFileSync(`/proc/${watcher.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / ticksPerSecond;
}
const residentMib = () => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${watcher.pid}/status`, 'utf8'))[1]) / 1024;
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

await until(() => existsSync(REPORT));
await setTimeout(2000);
const idleFrom = processorSeconds();
await setTimeout(IDLE_SECONDS * 1000);
const idle = (processorSeconds() - idleFrom) / IDLE_SECONDS;

const [latencies, sizes] = [[], []];
for (let count = 0; count < REPAIRS; count++) {
  const { title, parameters } = files[count % files.length];
  writeFileSync(title, `drift ${count}\n`);
  latencies.push(await until(() => readFileSync(title, 'utf8') === parameters.content));
  sizes.push(residentMib());
}
watcher.kill();
await once(watcher, 'exit');

const fifths = [0, 1, 2, 3, 4].map((part) => sizes.slice((part * REPAIRS) / 5, ((part + 1) * REPAIRS) / 5));
console.log(`| Figure | Result |
|---|---|
| Time until a changed file is right, median | ${quantile(latencies, 0.5).toFixed(0)} ms |
| The same, 99th percentile | ${quantile(latencies, 0.99).toFixed(0)} ms |
| Share of a core when idle | ${(idle * 100).toFixed(2)}% |
| Median memory in each fifth of ${REPAIRS} repairs | ${fifths.map((part) => quantile(part, 0.5).toFixed(0)).join(', ')} MiB |`);
