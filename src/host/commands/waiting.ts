import { Failure, Interrupted } from '../../common/problem.ts';

export const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Twice a command's deadline, so that a command inside the work meets its own first. */
const DEADLINE_SECONDS = 600;
/** Long enough for a command inside the work to be ended. */
const STOP_GRACE_MS = 5000;

/** Resolves early if `stop` fires. */
export async function pause(milliseconds: number, stop?: AbortSignal): Promise<void> {
  const { setTimeout } = await import('node:timers/promises');
  await setTimeout(Math.min(milliseconds, LONGEST_TIMER_MS), undefined, { signal: stop }).catch(() => {});
}

/** For work that cannot be cancelled, and is left behind if it does not end. */
export function withDeadline<T>(work: Promise<T>, label: string, stop: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const late = `${label} did not finish in ${DEADLINE_SECONDS} s`;
    let timer = setTimeout(() => reject(new Failure(late)), DEADLINE_SECONDS * 1000);
    const hurry = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => reject(new Interrupted(`${label} was interrupted by ${stop.reason}`)), STOP_GRACE_MS);
    };
    if (stop.aborted) hurry();
    stop.addEventListener('abort', hurry);
    void work.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      stop.removeEventListener('abort', hurry);
    });
  });
}
