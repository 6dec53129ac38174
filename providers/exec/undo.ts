// Repeating a refresh, or running an exec's `undo` command.
import {
  type Host,
  Missing,
  type Plan,
  type PlanContext,
  type Reversal,
  type SyncPlan,
  type Undo,
  type Unreported,
} from '../../src/sdk/index.ts';
import type { CommandLine } from '../shared/commands/command-line.ts';
import { guardsAllow, hasProgram, running } from './running.ts';
import type { Runnable } from './schema.ts';

/** It is part of the journal's format. */
interface ExecRecord {
  did: 'command' | 'refresh';
  exec: Runnable;
  line: CommandLine;
  /** Tells a program that has gone since from a word of the shell's. */
  hadProgram: boolean;
  /** With an `undo` command: the name under which it is remembered to have run. */
  id?: string;
}

export function reversalOf(
  did: ExecRecord['did'],
  { title, params, sensitive }: Runnable,
  line: CommandLine,
  host: Host,
): Reversal | undefined {
  if (did === 'command' && params.undo === undefined) return undefined;
  const exec = { title, params, sensitive };
  const id = params.undo === undefined ? undefined : crypto.randomUUID();
  const record: ExecRecord = { did, exec, line, hadProgram: hasProgram(exec, line, host), id };
  return { type: 'Exec', record, when: did === 'refresh' ? did : undefined, evenIfFailed: true };
}

/** Its program, its user or its directory may have come with the run, and so have gone again. */
async function* repeat({ exec, line, hadProgram }: ExecRecord, { host, warn }: PlanContext): Plan {
  let change: ReturnType<typeof running>;
  try {
    if (hadProgram && !hasProgram(exec, line, host)) throw new Missing('its program has gone');
    if (!(await guardsAllow(exec, { host }))) return;
    change = running(exec, line, reversalOf('refresh', exec, line, host), host);
  } catch (error) {
    if (!(error instanceof Missing)) throw error;
    return warn('undeclared', `its refresh is not repeated: ${error.message}`);
  }
  yield { what: 'refresh', ...change };
}

/** The host cannot tell whether the command has run, and it may not be one that can run twice. */
function* runOnce({ did, exec, line, id }: ExecRecord, undo: CommandLine, { host, notDone }: PlanContext): SyncPlan {
  const key = `undo command ${id}`;
  const noting = (value?: 'begun' | 'done'): Unreported => ({ unreported: [{ kind: 'remember', key, value }] });
  const progress = host.recall(key);
  if (progress === 'done') return;
  if (progress === 'begun') {
    notDone("an earlier undo was cut short in its 'undo' command, which is not run twice", 'see how far it got');
    return yield noting('done');
  }
  const redo = reversalOf(did, { ...exec, params: { ...exec.params, undo: line } }, undo, host);
  const change = { what: 'undo', ...running(exec, undo, redo, host) };
  yield noting('begun');
  try {
    yield [change, noting('done')];
  } catch (error) {
    yield noting();
    throw error;
  }
}

export const undoExecs: Undo = {
  async *takeBack(stored, { outcome, hasFailed, records }, context) {
    const record = stored as ExecRecord;
    const { did, exec, id } = record;
    const { undo } = exec.params;
    if (undo === undefined) return yield* repeat(record, context);
    if (did === 'command' && (hasFailed || outcome === undefined)) {
      const why = hasFailed ? 'failed' : 'is not known to have ended';
      return context.warn('undeclared', `its 'undo' command is not run, because its command ${why}`);
    }
    // The final look may have refreshed it a second time.
    const isSame = (other: ExecRecord): boolean => other.did === did && other.exec.title === exec.title;
    if (did === 'command' || (records as ExecRecord[]).findLast(isSame)?.id === id)
      yield* runOnce(record, undo, context);
  },
};
