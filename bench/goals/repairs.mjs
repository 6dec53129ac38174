// Times a watcher's repairs from outside: from the change to a file until the watcher has said that its run is over.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { median, timed } from '../timing.mjs';

const REPAIRS = 15;

/** `apply` is the command that applies the catalog, whose files are `prefix` and a number. */
export async function timeRepairs(apply, prefix, content) {
  timed(apply, 2);
  const [node, agent, , catalog] = apply;
  const watcher = spawn(node, [agent, 'watch', catalog], { stdio: ['ignore', 'pipe', 'inherit'], timeout: 120_000 });
  const lines = createInterface(watcher.stdout)[Symbol.asyncIterator]();
  async function runEnded() {
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (line.value.startsWith('Applied')) return;
    throw new Error('the watcher ended');
  }
  await runEnded();
  const repairs = [];
  for (let count = 1; count <= REPAIRS; count++) {
    await setTimeout(400);
    const [path, started] = [`${prefix}${count * 60}`, performance.now()];
    writeFileSync(path, 'drift\n');
    await runEnded();
    repairs.push({ seconds: (performance.now() - started) / 1000 });
    if (readFileSync(path, 'utf8') !== content) throw new Error(`the watcher did not repair ${path}`);
  }
  watcher.kill();
  await once(watcher, 'exit');
  return median(repairs);
}
