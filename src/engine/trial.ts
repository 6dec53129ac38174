import type { Action } from '../host/actions.ts';

/** A run that may yet be taken back by itself. It keeps a copy of all that it replaces, whatever `backup` says. */
export interface Trial {
  id: string;
  /** Whether what closes a way in is to stay when the run is taken back. */
  keepsRevocations: boolean;
  /** Whether someone relies on its timer, and so must hear in a real run too of what would stay. */
  isTimed: boolean;
  /** Called before each change. If it throws, that change fails. */
  begin(): Promise<void>;
}

/** What of an action would stay if the run were taken back. */
export function whatStays(action: Action, what: string, { keepsRevocations }: Trial): string | undefined {
  if (keepsRevocations && 'access' in action && action.access === 'closes')
    return "a rollback would leave this change in place, since it ends someone's access";
  const reversal = action.kind === 'run' ? action.undo : action.kind === 'delegated' ? undefined : false;
  if (reversal === undefined) return `${what} could not be taken back`;
  const caveat = reversal === false ? undefined : reversal.caveat;
  return caveat && `${what} could not wholly be taken back: ${caveat}`;
}
