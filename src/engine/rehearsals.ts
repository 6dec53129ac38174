// Runs plans ahead of their turns, on the lines of a file in memory.
import type { Stretch } from '../common/line-file.ts';
import { CONTEXT } from '../common/unified-diff.ts';
import type { Step } from '../graph/step.ts';
import type { Action } from '../host/actions.ts';
import type { Change, PlanContext, Unreported, Yielded } from '../sdk/contract.ts';
import type { HostLines, LineWrite } from '../sdk/line-edits.ts';

/** What a resource's own turn has left to do. */
export interface Rehearsal {
  step: Step;
  writes: LineWrite[];
  /** Its warnings and notes. */
  said: ((context: PlanContext) => void)[];
}

/** What some neighbours would do. */
export class Draft {
  file: HostLines | undefined;
  readonly rehearsals: Rehearsal[] = [];
  /** Without their actions. */
  readonly changes: Change[] = [];
  /** The changes that had a write, each with its stretch if diffs are shown. */
  readonly edits = new Map<Change, Stretch | undefined>();
  readonly memories: Unreported[] = [];
  /** It has a part of the work of a resource that turned out not to fit in. */
  isSpoilt = false;
}

const isLineWrite = (action: Action | undefined): action is LineWrite => action !== undefined && 'edited' in action;

export class Rehearser {
  private readonly context: PlanContext;
  private said: Rehearsal['said'] = [];
  private fits = true;

  constructor(
    context: PlanContext,
    private readonly showsDiffs: boolean,
  ) {
    const refuse = (): void => {
      this.fits = false;
    };
    this.context = {
      ...context,
      notDone: refuse,
      fail: refuse,
      warn: (...words) => this.said.push((later) => later.warn(...words)),
      note: (message) => this.said.push((later) => later.note(message)),
      explain: context.explain && ((...words) => this.said.push((later) => later.explain?.(...words))),
    };
  }

  /** Adds a step to the draft if it fits in. It does not if it fails, or yields anything but edits and memories. */
  add(step: Step, draft: Draft): boolean {
    const rehearsal: Rehearsal = { step, writes: [], said: [] };
    const sizeBefore = draft.changes.length + draft.memories.length;
    this.said = rehearsal.said;
    this.fits = true;
    try {
      const plan = step.resource.provider?.plan(step.resource, this.context);
      if (!plan || !(Symbol.iterator in plan)) return false;
      for (const yielded of plan) {
        this.fits &&= this.take(yielded, rehearsal, draft);
        if (!this.fits) break;
      }
    } catch {
      // Its own turn reports why.
      this.fits = false;
    }
    if (this.fits) draft.rehearsals.push(rehearsal);
    else draft.isSpoilt = draft.changes.length + draft.memories.length > sizeBefore;
    return this.fits;
  }

  private take(yielded: Yielded, { step: { resource }, writes }: Rehearsal, draft: Draft): boolean {
    if ('waitFor' in yielded) return false;
    if ('unreported' in yielded) {
      const { unreported } = yielded;
      if (unreported.some(({ kind }) => kind !== 'remember')) return false;
      draft.memories.push({ unreported, resource });
      return true;
    }
    // Of changes that are made together, the last has their write.
    const changes = Array.isArray(yielded) ? yielded : [yielded];
    const last = changes.at(-1);
    if (!last || !changes.every((each): each is Change => 'what' in each)) return false;
    const write = 'what' in last ? last.actions[0] : undefined;
    if (!isLineWrite(write) || changes.reduce((sum, { actions }) => sum + actions.length, 0) > 1) return false;
    const { file, edit } = write.edited;
    draft.file ??= file;
    if (draft.file !== file) return false;
    for (const change of changes) {
      change.resource = resource;
      change.actions = [];
      draft.changes.push(change);
      // A diff may place a change a little further on, among lines that are alike.
      if (change === last) draft.edits.set(change, this.showsDiffs ? file.stretchOf(edit, 2 * CONTEXT) : undefined);
    }
    writes.push(write);
    file.apply(edit);
    return true;
  }
}
