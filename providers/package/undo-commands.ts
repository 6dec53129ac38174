// The commands of an undo. Each is recorded as a run's are, so that the undo can be taken back in turn.
import {
  type Change,
  type Command,
  type Effect,
  Failure,
  type PlanContext,
  type RunCommand,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import type { Entry, Inventory } from './backend.ts';
import { type Mark, recorded, recordedMarking } from './undo-record.ts';
import type { UndoTools, Wanted } from './undo-tools.ts';

/** What a dry undo has pretended: by key, the package, or undefined for one that has gone. */
type Predicted = ReadonlyMap<string, Entry | undefined>;

const MARK_WORDS = { held: ['none', 'hold'], auto: ['manual', 'auto'] };

export class PackageCommands {
  constructor(
    readonly tools: UndoTools,
    private readonly context: PlanContext,
  ) {}

  get predicted(): Predicted {
    return (this.context.host.assumed(`${this.tools.name} undo`) as Predicted | undefined) ?? new Map();
  }

  inventory(): Inventory {
    const now = new Map(this.tools.inventory(this.context));
    for (const [key, entry] of this.predicted) {
      if (entry) now.set(key, entry);
      else now.delete(key);
    }
    return now;
  }

  *remove(keys: string[]): SyncPlan {
    if (keys.length > 0) yield this.changing(this.tools.removing(keys, this.context), [], keys);
  }

  /** `replaced` are those that the command removes to make way. */
  *install(wanted: Wanted[], replaced: string[]): SyncPlan {
    yield this.changing(this.tools.installing(wanted, this.context), wanted, replaced);
  }

  *mark(keys: string[], mark: Mark, isSet: boolean, isReported: (key: string) => boolean): SyncPlan {
    const { tools, context } = this;
    if (keys.length === 0) return;
    const command = mark === 'held' ? tools.holding?.(keys, isSet) : tools.markingAutomatic(keys, isSet, context);
    if (!command) return;
    const now = this.inventory();
    const goal = new Map(keys.map((key) => [key, { version: '', ...now.get(key), [mark]: isSet || undefined }]));
    const action = {
      ...this.reaching(goal, command, (entry) => !!entry?.[mark] === isSet),
      ...recordedMarking(tools, keys, mark, context),
    };
    const [from, to] = isSet ? MARK_WORDS[mark] : MARK_WORDS[mark].toReversed();
    const [first, ...rest] = keys.filter(isReported).map((path) => ({ what: 'mark', path, from, to, actions: [] }));
    yield first ? [{ ...first, actions: [action] }, ...rest] : { unreported: [action] };
  }

  private changing(command: Command, wanted: Wanted[], removed: string[]): Change[] {
    const { tools, context } = this;
    const now = this.inventory();
    const goal = new Map<string, Entry | undefined>(removed.map((key) => [key, undefined]));
    for (const { key, version = 'present' } of wanted) goal.set(key, { version, auto: now.get(key)?.auto });
    const isReached = (entry: Entry | undefined, aim: Entry | undefined): boolean =>
      aim && entry ? !entry.broken && [entry.version, 'present'].includes(aim.version) : aim === entry;
    const action = { ...this.reaching(goal, command, isReached), ...recorded(tools, [...goal.keys()], context) };
    action.effects.push({ kind: 'unknown' });
    const actions = [...(wanted.length > 0 ? (tools.preparing?.({}, context) ?? []) : []), action];
    const shown = (entry: Entry | undefined): string => (entry?.broken ? 'broken' : (entry?.version ?? 'absent'));
    return [...goal].map(([path, entry], index) => ({
      what: 'ensure',
      path,
      from: shown(now.get(path)),
      to: shown(entry),
      actions: index === 0 ? actions : [],
    }));
  }

  private reaching(
    goal: Predicted,
    command: Command,
    isReached: (entry: Entry | undefined, aim: Entry | undefined) => boolean,
  ): RunCommand {
    const effect: Effect = {
      kind: 'assume',
      key: `${this.tools.name} undo`,
      value: new Map([...this.predicted, ...goal]),
    };
    const confirm = (): void => {
      const now = this.inventory();
      const missed = [...goal].filter(([key, aim]) => !isReached(now.get(key), aim)).map(([key]) => key);
      if (missed.length > 0)
        throw new Failure(`${command.argv[0]} succeeded, but did not take back ${missed.join(', ')}`);
    };
    return { ...run(command, [effect]), confirm };
  }
}
