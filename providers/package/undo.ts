// Taking back what one command of a package manager did.
import {
  Interrupted,
  leftAlone,
  type Plan,
  type PlanContext,
  type SyncPlan,
  type Undo,
  type UndoCircumstances,
  unique,
  type Yielded,
} from '../../src/sdk/index.ts';
import type { Entry, Inventory } from './backend.ts';
import { SEPARATOR } from './rpm-version.ts';
import { PackageCommands } from './undo-commands.ts';
import type { Difference, Mark, PackageRecord } from './undo-record.ts';
import { UNDO_TOOLS, type Wanted } from './undo-tools.ts';
import { inferMarks, inferOutcome } from './undo-unrecorded.ts';

/** Why a package that the command installed, or gave another version, now holds later work. */
function laterWork({ before, after }: Difference, now: Entry | undefined): string | undefined {
  if (!now) return after && 'it has been removed since';
  if (!after) return undefined;
  if (now.version !== after.version) return `its version has changed since, to ${now.version}`;
  if (now.held && !after.held && !before?.held) return 'it has been held since';
  return !before && after.auto && !now.auto ? 'it has been marked as manual since' : undefined;
}

class PackageUndo {
  /** What the command installed, and is yet to go. */
  private unwanted: string[] = [];
  private wanted: Wanted[] = [];
  private readonly start: Inventory;

  constructor(
    private readonly done: Difference[],
    private readonly commands: PackageCommands,
    private readonly circumstances: UndoCircumstances,
    private readonly context: PlanContext,
  ) {
    this.start = commands.inventory();
  }

  async *plan(): Plan {
    for (const difference of this.done) this.sort(difference);
    try {
      await this.findOffers();
      // apt swaps one package for another itself, unless one is broken. dnf finds the newcomer in its way.
      const isInTheWay = !this.commands.tools.reachOf || this.unwanted.some((key) => this.start.get(key)?.broken);
      if (isInTheWay && this.wanted.length > 0) yield* this.removeUnneeded();
      yield* this.install();
      for (const [key, others] of yield* this.removeUnneeded())
        this.leave(key, `it is needed by ${unique(others).join(', ')}`);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      this.context.fail(error);
      if (this.unwanted.length > 0)
        this.context.notDone(`the run installed these, and they stay: ${this.unwanted.join(', ')}`);
    }
    for (const mark of ['auto', 'held'] as const) yield* this.restore(mark);
  }

  private leave(key: string, why: string, hint?: string): void {
    this.context.fail(leftAlone(key, why, hint));
  }

  private sort(difference: Difference): void {
    const { key, before, after } = difference;
    const now = this.start.get(key);
    const isAsBefore = now?.version === before?.version && (!now?.broken || before?.broken);
    const isUntouched = before?.version === after?.version && (!after?.broken || before?.broken);
    // What the command removed may have been installed again since, at any version.
    if (isAsBefore || isUntouched || (!after && now && !now.broken)) return;
    const later = laterWork(difference, now);
    const isUpgraded = before && after && this.commands.tools.compare(after.version, before.version) > 0;
    if (later) this.leave(key, later);
    else if (!before) this.unwanted.push(key);
    else if ([before, after].some((each) => each?.version.includes(SEPARATOR)))
      this.leave(key, `it has several versions side by side, and had ${before.version}`);
    else if (isUpgraded && !this.circumstances.mayDowngrade)
      this.leave(
        key,
        `it was upgraded from ${before.version} to ${after.version}`,
        "'agent undo RUN --downgrade' takes upgrades back too",
      );
    else this.wanted.push({ key, version: before.version });
  }

  private async findOffers(): Promise<void> {
    if (this.wanted.length === 0) return;
    const offers = await this.commands.tools.offers(
      this.wanted.map(({ key }) => key),
      this.context,
    );
    const lost: string[] = [];
    this.wanted = this.wanted.flatMap(({ key, version = '' }) => {
      if (offers.get(key)?.includes(version)) return { key, version };
      if (offers.has(key) && !this.start.has(key)) {
        this.context.notDone(`no repository has ${key} ${version} any more, so another version is installed`);
        return { key };
      }
      this.leave(key, `no repository has its earlier version, ${version}`);
      if (!this.start.has(key)) lost.push(key);
      return [];
    });
    // To have neither would be worse.
    for (const key of lost.length > 0 ? this.unwanted.splice(0) : [])
      this.leave(key, `it may stand in for ${lost.join(', ')}`);
  }

  /** Returns those that stay, each with the packages that need it. */
  private async *removeUnneeded(): AsyncGenerator<Yielded, Map<string, string[]>, void> {
    const { commands, context } = this;
    const needed = new Map<string, string[]>();
    // In a dry run, the database still has what has been removed or downgraded.
    const { predicted } = commands;
    const real = commands.tools.inventory(context);
    const stillNeeds = (key: string): boolean =>
      !predicted.has(key) || predicted.get(key)?.version === real.get(key)?.version;
    let going = this.unwanted;
    for (let count = -1; going.length > 0 && count !== going.length; ) {
      count = going.length;
      for (const [key, others] of await commands.tools.neededBy(going, context)) {
        const staying = others.filter((other) => stillNeeds(other) && !going.includes(other));
        if (staying.length > 0) needed.set(key, staying);
      }
      going = going.filter((key) => !needed.has(key));
    }
    yield* commands.remove(going);
    this.unwanted = [...needed.keys()];
    return needed;
  }

  private async *install(): Plan {
    const { commands, context, wanted } = this;
    if (wanted.length === 0) return;
    const { tools } = commands;
    const { removed = [], changed = [] } = (await tools.reachOf?.(tools.installing(wanted, context), context)) ?? {};
    const keys = wanted.map(({ key }) => key);
    const isOwn = (key: string): boolean =>
      keys.includes(key) || this.unwanted.includes(key) || commands.predicted.has(key);
    const harmed = [...removed, ...changed].filter((key) => !isOwn(key));
    if (harmed.length > 0)
      throw leftAlone(keys.join(', '), `the earlier version would remove or change ${harmed.join(', ')}`);
    yield* commands.install(
      wanted,
      this.unwanted.filter((key) => removed.includes(key)),
    );
    this.unwanted = this.unwanted.filter((key) => !removed.includes(key));
    const saved = tools.setAside?.(keys, this.circumstances.period.from, context) ?? [];
    if (saved.length > 0)
      context.notDone(`rpm has set edited config files aside: ${saved.join(', ')}`, 'move them back');
  }

  /** A mark that has changed since stays, also where installing has just reset it. */
  private *restore(mark: Mark): SyncPlan {
    const now = this.commands.inventory();
    for (const isSet of [true, false]) {
      const wrong = this.done.filter(({ key, before, after }) => {
        const found = this.start.get(key);
        const model = found && (!after || found[mark] !== after[mark]) ? found : before;
        return before && now.has(key) && !!model?.[mark] === isSet && !!now.get(key)?.[mark] !== isSet;
      });
      const isNews = (key: string): boolean => this.start.has(key) && !!this.start.get(key)?.[mark] !== isSet;
      yield* this.commands.mark(
        wrong.map(({ key }) => key),
        mark,
        isSet,
        isNews,
      );
    }
  }
}

export const undoPackages: Undo = {
  async *takeBack(stored, circumstances, context) {
    const record = stored as PackageRecord;
    const tools = UNDO_TOOLS[record.manager];
    const commands = new PackageCommands(tools, context);
    const inventory = (): Inventory => commands.inventory();
    const done =
      (circumstances.outcome as Difference[] | undefined) ??
      (record.mark ? inferMarks(record, record.mark) : await inferOutcome(record, tools, inventory, context));
    const purged =
      record.purged?.filter((name) => tools.stateOf({ name, params: {} }, context).state === 'absent') ?? [];
    yield* new PackageUndo(done, commands, circumstances, context).plan();
    for (const name of purged) context.notDone(`${name} was purged, so its earlier config files do not come back`);
  },
};
