// From a journal's lines to what there is to take back. Pure.
import { append } from '../../common/collections.ts';
import { isWithin } from '../../common/paths.ts';
import type { Reversal } from '../../host/actions.ts';
import type { EntryState } from '../../host/files/entry-state.ts';
import type { CommandStep, EntryStep, Line, MemoryStep } from '../../store/journal/format.ts';

/** What a run did to one entry, in one step or in several. */
export interface EntryChange extends Omit<EntryStep, 'after'> {
  /** What the run left. If it was cut short here, there are two possibilities. */
  left: EntryState[];
  /** The changes that the run had made to the same entry before. */
  earlier: EntryChange[];
  /** Whether something else wrote to the file between two of the steps. */
  hasOthersWork?: boolean;
}

export interface CommandChange extends CommandStep {
  hasFailed: boolean;
  outcome: unknown;
}

export type Reversible = EntryChange | CommandChange | MemoryStep;

export function timingOf(change: Reversible): Reversal['when'] {
  return change.kind === 'command' ? change.reversal?.when : undefined;
}

export const isRefresh = (change: Reversible): boolean => timingOf(change) === 'refresh';

/** A file that the run itself made held nothing to revoke. */
export function isRevocation(change: Reversible): boolean {
  return (
    change.kind !== 'memory' &&
    change.access === 'closes' &&
    !(change.kind === 'entry' && change.before.kind === 'absent')
  );
}

interface NetChanges {
  /** In the run's order. */
  reversible: Reversible[];
  irreversible: CommandChange[];
}

/** Only the first content of a file has a copy, so steps that go on from a file or a link count as one. */
function isContinuedBy({ left: [state] }: EntryChange, { before }: EntryStep): boolean {
  return (state?.kind === 'file' || state?.kind === 'link') && state.kind === before.kind;
}

function merge(change: EntryChange, step: EntryStep, after: EntryState, isCertain: boolean): void {
  const found = step.before.content;
  change.hasOthersWork ||= !change.keepsContent && found !== undefined && found !== change.left[0]?.content;
  const state = step.keepsContent ? { ...after, content: change.left[0]?.content ?? after.content } : after;
  change.left = isCertain ? [state] : [state, ...change.left];
  if (change.keepsContent && !step.keepsContent)
    Object.assign(change, { keepsContent: false, copy: step.copy, as: step.as, inPlace: step.inPlace });
  change.source ??= step.source;
  change.secret ||= step.secret;
  change.secrets ??= step.secrets;
  change.backup ??= step.backup;
  change.undoGroup ??= step.undoGroup;
  if (change.access !== 'closes') change.access = step.access ?? change.access;
}

export function netChangesOf(lines: readonly Line[]): NetChanges {
  const net: NetChanges = { reversible: [], irreversible: [] };
  const byPlace = new Map<string, EntryChange[]>();
  const addEntry = (step: EntryStep, done: EntryState | undefined): void => {
    const { after: intended, ...rest } = step;
    const after = done ? { ...done, content: done.kind === 'file' ? intended.content : undefined } : intended;
    const earlier = byPlace.get(step.place) ?? [];
    const last = earlier.at(-1);
    if (last && isContinuedBy(last, step)) merge(last, step, after, done !== undefined);
    else {
      const change = { ...rest, left: [after], earlier: [...earlier] };
      append(byPlace, step.place, change);
      net.reversible.push(change);
    }
  };
  /** The kernel gives an unmounted filesystem's number to the next one. */
  const forgetWithin = (points: string[]): void => {
    for (const [place, [change]] of points.length > 0 ? byPlace : [])
      if (change && points.some((point) => isWithin(change.mount, point))) byPlace.delete(place);
  };
  const addCommand = (step: CommandStep, next: Line | undefined): void => {
    const outcome = next?.kind === 'done' || next?.kind === 'failed' ? next.outcome : undefined;
    const change = { ...step, hasFailed: next?.kind === 'failed', outcome };
    // A command that failed may have done part of its work.
    if (!step.reversal) net.irreversible.push(change);
    else if (!change.hasFailed || step.reversal.evenIfFailed) {
      net.reversible.push(change);
      forgetWithin(step.mounts ?? []);
    }
  };

  lines.forEach((line, index) => {
    const next = lines[index + 1];
    if (line.kind === 'memory') net.reversible.push(line);
    else if (line.kind === 'entry' && next?.kind !== 'failed')
      addEntry(line, next?.kind === 'done' ? next.after : undefined);
    else if (line.kind === 'command') addCommand(line, next);
    else if (line.kind === 'refresh')
      for (const resource of line.resources) addCommand({ kind: 'command', resource, what: 'refresh' }, undefined);
  });
  return net;
}
