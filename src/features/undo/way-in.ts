// Which of a run's changes an undo takes back, given that it must leave someone able to log in.
import { unique } from '../../common/collections.ts';
import { selfAndAncestors } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { Entrant } from '../../sdk/capabilities.ts';
import type { Logins, ReadContext } from '../../sdk/contract.ts';
import type { CopyOf } from './entries.ts';
import { isRevocation, type Reversible, timingOf } from './net-changes.ts';
import { revocationsIn } from './revocations.ts';
import type { Edit } from './steps.ts';

export interface Choice {
  /** In the run's order. */
  changes: readonly Reversible[];
  edits: Edit[];
  /** The resources whose changes stay because the present way in rests on them. */
  held: string[];
  heldFor?: Entrant;
  warnings: string[];
}

export interface Guard {
  logins: Logins;
  /** The machine as it is. */
  context: ReadContext;
  copyOf: CopyOf;
  /** Whether anyone could log in before the run. Undefined if the journal does not say. */
  hadWayIn: boolean | undefined;
  keepsRevocations: boolean;
  leavesWayIn(choice: Choice, who?: Entrant): Promise<boolean>;
}

export const wholly = (changes: readonly Reversible[]): Choice => ({ changes, edits: [], held: [], warnings: [] });

function concernsAccess(changes: readonly Reversible[], { logins, context }: Guard): boolean {
  if (changes.some((change) => change.kind !== 'memory' && change.access)) return true;
  const paths = changes.flatMap((change) => (change.kind === 'entry' ? change.path : []));
  if (paths.length === 0) return false;
  if (paths.some(logins.mayDecide)) return true;
  const deciding = new Set(unlessFailing(() => logins.decidingFiles(context))?.flatMap(selfAndAncestors));
  return paths.some((path) => deciding.has(path));
}

function keepingRevocations(all: readonly Reversible[], { logins, copyOf, context }: Guard): Choice {
  const { kept, edits, warnings } = revocationsIn(all, logins, copyOf, context);
  return { changes: all.filter((change) => !kept.has(change)), edits, held: [], warnings };
}

/** A refresh is repeated in any case, for the sake of the files that do come back. */
function holding(resources: readonly string[], choice: Choice): Choice {
  const held = new Set(resources);
  const changes = choice.changes.filter((change) => timingOf(change) === 'refresh' || !held.has(change.resource));
  return { ...choice, changes, edits: choice.edits.filter(({ resource }) => !held.has(resource)), held: [...held] };
}

/** Holding every resource leaves the present way in. This finds, by halving, a set of which none can be spared. */
async function holdingFewest(choice: Choice, { leavesWayIn }: Guard, who?: Entrant): Promise<Choice> {
  const candidates = unique([...choice.changes, ...choice.edits].map(({ resource }) => resource));
  const needed: string[] = [];
  const suffices = (count: number): Promise<boolean> =>
    leavesWayIn(holding([...needed, ...candidates.slice(0, count)], choice), who);
  do {
    let [tooFew, enough] = [0, candidates.length];
    while (enough - tooFew > 1) {
      const middle = Math.floor((tooFew + enough) / 2);
      if (await suffices(middle)) enough = middle;
      else tooFew = middle;
    }
    needed.unshift(...candidates.splice(enough - 1).slice(0, 1));
  } while (candidates.length > 0 && !(await suffices(0)));
  return { ...holding(needed, choice), heldFor: who };
}

/** Where the run has replaced the last administrator, the old one stays out, so the new one must stay in. */
async function keepingSuccessor(all: readonly Reversible[], choice: Choice, guard: Guard): Promise<Choice> {
  const { logins, context, leavesWayIn } = guard;
  const losesBoth =
    unlessFailing(() => logins.hasWayIn(context, 'administrator')) === true &&
    !(await leavesWayIn(choice, 'administrator')) &&
    (await leavesWayIn(wholly(all), 'administrator'));
  return losesBoth ? holdingFewest(choice, guard, 'administrator') : choice;
}

export async function chooseChanges(all: readonly Reversible[], guard: Guard): Promise<Choice> {
  const { logins, context, hadWayIn, keepsRevocations, leavesWayIn } = guard;
  const hasRevocations = keepsRevocations && all.some(isRevocation);
  const choice = hasRevocations ? keepingRevocations(all, guard) : wholly(all);
  // Whoever made a run on a host that was closed to SSH has another way to it.
  if (hadWayIn === false || !concernsAccess(all, guard)) return choice;
  const isOpen = unlessFailing(() => logins.hasWayIn(context)) === true;
  if (!isOpen && !hasRevocations) return choice;
  if (await leavesWayIn(choice)) return hasRevocations ? keepingSuccessor(all, choice, guard) : choice;
  if (hasRevocations && (await leavesWayIn(wholly(all)))) {
    const resources = unique(all.filter(isRevocation).map(({ resource }) => resource));
    const warnings = resources.map((each) => `access is given back, since nobody could log in otherwise: ${each}`);
    return { ...wholly(all), warnings };
  }
  return isOpen ? holdingFewest(choice, guard) : choice;
}
