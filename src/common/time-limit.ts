import { runInThisContext } from 'node:vm';
import { errorCode, Failure } from './problem.ts';

const PATTERN_SECONDS = 5;

/** Breaks off synchronous work wherever it is, without running its `finally` blocks, and throws what `tooSlow` gives. */
export function withTimeLimit<T>(seconds: number, work: () => T, tooSlow: () => Error): T {
  const slot = Symbol.for('catalog-agent.work');
  Reflect.set(globalThis, slot, work);
  try {
    return runInThisContext(`globalThis[Symbol.for('${slot.description}')]()`, { timeout: seconds * 1000 });
  } catch (error) {
    throw errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? tooSlow() : error;
  } finally {
    Reflect.deleteProperty(globalThis, slot);
  }
}

/** For work that tests a user's regular expression. One can backtrack for years, and no signal is served meanwhile. */
export function withPatternTimeLimit<T>(pattern: string, work: () => T): T {
  const tooSlow = (): Failure =>
    new Failure(`the pattern '${pattern}' did not finish within ${PATTERN_SECONDS} s`, {
      hint: 'a repeat within a repeat, such as (\\w+\\s*)+, can take for ever on text that does not match',
    });
  return withTimeLimit(PATTERN_SECONDS, work, tooSlow);
}
