import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { acquireLock, runInProgress } from '../../../src/store/lock.ts';
import { newHolderName } from '../../../src/store/lock-holder.ts';
import { test } from '../../support/directory.ts';

const take = (directory, waitSeconds = 0) => acquireLock([directory], { waitSeconds, warn: expect.unreachable });
const FIELDS = ['pid', 'ticks', 'boot', 'namespace'];

/** A lock as this process would leave it, but for one field of its name. */
function plant(directory, field, minutesOld) {
  const name = newHolderName()
    .split('_')
    .map((each, index) => (FIELDS[index] === field ? '1' : each));
  mkdirSync(`${directory}/run.lock/${name.join('_')}`, { recursive: true });
  const time = new Date(Date.now() - minutesOld * 60_000);
  utimesSync(`${directory}/run.lock`, time, time);
}

test('a second run is refused and told who holds the lock, until that is released', async ({ directory }) => {
  const release = await take(directory);
  await expect(take(directory)).rejects.toThrow(`a run is in progress: PID ${process.pid}, started `);
  expect(runInProgress([directory])).toContain(`PID ${process.pid}`);
  release();
  expect([runInProgress([directory]), readdirSync(directory)]).toEqual([undefined, []]);
  (await take(directory))();
});

test('a run that waits gets the lock once it is free', async ({ directory }) => {
  const order = [];
  const release = await take(directory);
  const waiting = take(directory, 600).then((next) => order.push('taken') && next());
  setTimeout(() => order.push('released') && release(), 150);
  await waiting;
  expect(order).toEqual(['released', 'taken']);
});

test.for([
  ['whose process id now belongs to another', 'ticks', 0],
  ['from before a reboot', 'boot', 0],
  ['in another namespace whose heartbeat has stopped', 'namespace', 11],
])('the lock of a holder %s is broken at once', async ([, field, minutesOld], { directory }) => {
  plant(directory, field, minutesOld);
  expect(runInProgress([directory])).toBeUndefined();
  (await take(directory))();
  expect(readdirSync(directory)).toEqual([]);
});

test.for([
  ['that lives, however long its step takes,', undefined, 600],
  ['in another namespace with a recent heartbeat', 'namespace', 9],
])('a holder %s keeps the lock', async ([, field, minutesOld], { directory }) => {
  plant(directory, field, minutesOld);
  await expect(take(directory)).rejects.toThrow('a run is in progress');
});

test('where no lock can be made, the next directory is tried, and then the run goes on with a warning', async ({
  directory,
}) => {
  writeFileSync(`${directory}/file`, '');
  const warnings = [];
  const request = { waitSeconds: 0, warn: (message) => warnings.push(message) };
  const release = await acquireLock([`${directory}/file/a`, `${directory}/b`], request);
  expect([readdirSync(`${directory}/b`), warnings]).toEqual([['run.lock'], []]);
  release();
  await acquireLock([`${directory}/file/a`], request);
  expect(warnings).toEqual(['going on without the run lock, which cannot be made: not a directory']);
});
