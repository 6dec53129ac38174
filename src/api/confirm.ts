import { resolve } from 'node:path';
import * as v from 'valibot';
import { confirmRun } from '../features/rollback/confirm.ts';
import { defaultStateDirectory } from '../host/files/own-files.ts';
import { requireShape } from '../sdk/simple/shape.ts';

/**
 * Keeps the run that was applied with `confirm`. It resolves to whether one was waiting, and rejects if that run has not
 * ended or has been taken back.
 */
export async function confirm(options: { stateDir?: string } = {}): Promise<boolean> {
  const stateDir = v.optional(v.pipe(v.string(), v.nonEmpty('must not be empty')));
  requireShape(v.strictObject({ stateDir }), options, 'the options of confirm()');
  const warn = (message: string): void => process.emitWarning(message);
  return (await confirmRun(resolve(options.stateDir ?? defaultStateDirectory()), warn)) !== undefined;
}
