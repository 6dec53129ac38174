// Both ends of `--confirm`: the confirmation, and what happens without one.
import { Failure } from '../../common/problem.ts';
import type { CatalogSource } from '../../engine/catalog-source.ts';
import { performRun, type RunOptions } from '../../engine/run.ts';
import { pause } from '../../host/commands/waiting.ts';
import type { Sink } from '../../report/events.ts';
import type { ProviderTable } from '../../sdk/contract.ts';
import { acquireLock, lockDirectories, runInProgress } from '../../store/lock.ts';
import { type Pending, readPending, secondsLeft } from '../../store/pending.ts';
import { describeRejection, readRejections } from '../../store/rejections.ts';
import { readLastRun } from '../../store/reports.ts';
import { StateDirectory, stateToRead } from '../../store/state.ts';
import { runsOf, settle } from './settle.ts';
import { TakeBackSource, verdictOn } from './take-back.ts';
import { awaitBoot, clearTimer } from './timer.ts';

const POLL_SECONDS = 0.5;
const LOCK_SECONDS = 60;

/** Why no other real run may start yet. Ask under the lock. */
export function awaitedConfirmation(stateDirectory: string): Failure | undefined {
  const directory = stateToRead(stateDirectory);
  const pending = readPending(directory);
  const left = pending && secondsLeft(pending, directory);
  if (!pending || !left) return undefined;
  return new Failure(`a run of ${pending.catalog.file} waits to be confirmed, for ${Math.ceil(left)} s more`, {
    hint: "'agent confirm' keeps it, and 'agent undo' takes it back now; --wait-for-lock SECONDS waits for either",
  });
}

/** Gives the number of the run that is kept, or undefined if none waits. Throws if it comes too early or too late. */
export async function confirmRun(stateDirectory: string, warn: (message: string) => void): Promise<number | undefined> {
  const directory = new StateDirectory(stateDirectory, false, warn);
  const locks = lockDirectories(stateDirectory);
  const seen = readPending(directory);
  const tooEarly = new Failure('the run has not ended, so there is nothing to confirm yet');
  const isRunning = runInProgress(locks) !== undefined;
  const isTimed = seen?.confirmSeconds !== undefined;
  if (isRunning && isTimed && !seen.ended && !seen.verdict) throw tooEarly;
  if (isRunning || isTimed) {
    const release = await acquireLock(locks, { waitSeconds: LOCK_SECONDS, warn });
    try {
      const pending = readPending(directory);
      // Whoever confirms cannot have seen the effects of a run that had not made its first change.
      if (pending?.confirmSeconds !== undefined && pending.id !== seen?.id) throw tooEarly;
      if (pending?.confirmSeconds !== undefined) return await keep(pending, directory, warn);
    } finally {
      release();
    }
  }
  const expired = readRejections(directory).findLast(({ isLatestToConfirm }) => isLatestToConfirm);
  if (!expired) return undefined;
  throw new Failure(`it is too late: ${describeRejection(expired)}`, {
    hint: "'agent enable' lets the catalog be applied again",
  });
}

async function keep(
  pending: Pending,
  directory: StateDirectory,
  warn: (message: string) => void,
): Promise<number | undefined> {
  if (pending.verdict)
    throw new Failure('it is too late: the run is partly taken back', { hint: "'agent undo' takes back the rest" });
  await settle(pending, directory, warn);
  // A service whose reload was skipped passes any test on its old config.
  if (readLastRun(directory)?.status === 'failed')
    warn(
      "that run failed, so what you have tried may not be what it declared; 'agent status' says why, and 'agent undo' takes it back",
    );
  return runsOf(pending, directory).at(-1);
}

/** What the timer starts. It ends once the run is settled, and gives the exit code. */
export async function awaitConfirmation(
  id: string,
  options: RunOptions,
  providers: ProviderTable,
  output: Sink,
): Promise<number> {
  const directory = stateToRead(options.stateDirectory);
  const own = (): Pending | undefined => [readPending(directory)].find((pending) => pending?.id === id);
  for (let pending = own(); pending; pending = own()) {
    const left = secondsLeft(pending, directory) ?? 0;
    if (left > 0) {
      await pause(Math.min(left, POLL_SECONDS) * 1000);
      continue;
    }
    await awaitBoot();
    let undo: TakeBackSource | undefined;
    // The run may still have been going, or been confirmed, while this waited for the lock.
    const source: CatalogSource = {
      get file() {
        return undo?.file ?? 'undo';
      },
      async prepare(environment, reporter) {
        const due = own();
        if (due && !secondsLeft(due, directory)) undo = new TakeBackSource(due, verdictOn(due), providers);
        return undo?.prepare(environment, reporter);
      },
      conclude: (...args) => undo?.conclude(...args) ?? { isSilent: true },
    };
    const { exitCode } = await performRun(
      source,
      { ...options, command: 'undo', waitForLockSeconds: Infinity },
      output,
    );
    if (undo) return exitCode;
    await pause(POLL_SECONDS * 1000);
  }
  await clearTimer(id);
  return 0;
}
