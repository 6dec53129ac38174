import { append } from '../common/collections.ts';
import { nameOf } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Step } from '../graph/step.ts';
import type { Action } from '../host/actions.ts';
import type { Host } from '../host/host.ts';

interface Waiting {
  step: Step;
  path: string;
}

/** Steps that found nothing at their path, and that get another turn as soon as a later step puts something there. */
export class AwaitedEntries {
  /** By the path's last name, which is the same through any bind or link above it. */
  private readonly waiting = new Map<string, Waiting[]>();
  private readonly touched = new Set<string>();

  add(step: Step, path: string): void {
    append(this.waiting, nameOf(path), { step, path });
  }

  note(action: Action): void {
    if (this.waiting.size === 0 || action.kind === 'remember') return;
    // A command may make anything.
    const names = 'path' in action ? [nameOf(action.path)] : this.waiting.keys();
    for (const name of names) if (this.waiting.has(name)) this.touched.add(name);
  }

  /** Those whose entry has come since the last call. */
  take({ files }: Host): Step[] {
    const arrived: Step[] = [];
    for (const name of this.touched) {
      const all = this.waiting.get(name) ?? [];
      this.waiting.delete(name);
      for (const { step, path } of all) {
        if (unlessFailing(() => files.entry(path))) arrived.push(step);
        else this.add(step, path);
      }
    }
    this.touched.clear();
    return arrived.sort((a, b) => a.priority - b.priority);
  }
}
