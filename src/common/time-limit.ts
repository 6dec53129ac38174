import { Script } from 'node:vm';
import { errorCode, Failure } from './problem.ts';

const PATTERN_SECONDS = 5;

/** For work that tests a user's regular expression. One can backtrack for years, and no signal is served meanwhile. */
export function withPatternTimeLimit<T>(pattern: string, work: () => T): T {
  const slot = Symbol.for('catalog-agent.work');
  Reflect.set(globalThis, slot, work);
  try {
    return new Script(`globalThis[Symbol.for('${slot.description}')]()`).runInThisContext({
      timeout: PATTERN_SECONDS * 1000,
    });
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new Failure(`the pattern '${pattern}' did not finish within ${PATTERN_SECONDS} s`, {
      hint: 'a repeat within a repeat, such as (\\w+\\s*)+, can take for ever on text that does not match',
    });
  } finally {
    Reflect.deleteProperty(globalThis, slot);
  }
}
