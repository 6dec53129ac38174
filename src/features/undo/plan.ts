// The plan of an undo. It is made of changes like any other, so dry runs, diffs, backups and the journal hold for it.
import { append, groupBy } from '../../common/collections.ts';
import { Failure, Interrupted, leftAlone, Missing, Unpredictable, unlessFailing } from '../../common/problem.ts';
import { differenceFrom } from '../../host/files/entry-state.ts';
import type { Host } from '../../host/host.ts';
import type { Change, Plan, PlanContext, ProviderTable, SyncPlan } from '../../sdk/contract.ts';
import { Duplicates } from '../../store/copies/duplicates.ts';
import { BLOCK, isOutOfRoom } from '../../store/copies/room.ts';
import type { MemoryStep } from '../../store/journal/format.ts';
import { type CopyOf, isWritable, needsCopy, needsReversal, reversalOf } from './entries.ts';
import {
  type CommandChange,
  type EntryChange,
  isRefresh,
  isRevocation,
  type Reversible,
  timingOf,
} from './net-changes.ts';

export interface Undoing {
  providers: ProviderTable;
  /** The machine, in a dry run too. */
  real: Host;
  stateDirectory: string;
  copyOf: CopyOf;
  /** Whether the undo itself could keep a copy of this size. */
  hasRoomFor(size: number): boolean;
  /** Whether the run had commands that are not taken back. */
  hadCommands: boolean;
  /** When the run began, and when this undo did. */
  period: { from: number; to: number };
  mayDowngrade: boolean;
  /** Whether an earlier undo of the run did not get through. */
  resumes: boolean;
  /** Whether the run was an undo itself. */
  isRedo: boolean;
}

function shownPathOf({ path, secrets }: EntryChange): string | undefined {
  return secrets ? undefined : path;
}

/** Whether the earlier content needs no more blocks than the file that is there has. */
function fitsInPlace({ path, before }: EntryChange, { files }: Host): boolean {
  const entry = files.entry(path);
  if (before.kind !== 'file' || entry?.kind !== 'file') return false;
  return (before.size ?? Infinity) <= Math.ceil(entry.size / BLOCK) * BLOCK;
}

function placesOf(change: Reversible, providers: ProviderTable): string[] {
  if (change.kind === 'entry') return change.left[0]?.kind === 'directory' ? [change.path] : [];
  if (change.kind !== 'command' || !change.reversal) return [];
  const { type, record } = change.reversal;
  return (change.mounts ?? []).concat(providers.find(type)?.undo?.placeOf?.(record) ?? []);
}

/** For the files that can be renamed into place from the state directory. */
function duplicatesFor(copies: { change: EntryChange; copy: ReturnType<CopyOf> }[], undoing: Undoing): Duplicates {
  const wanted = copies.flatMap(({ change: { as, inPlace, mount, before }, copy }) => {
    const stored = as || inPlace ? undefined : copy?.original?.stored;
    if (stored === undefined || undoing.real.mounts.holding(stored)?.target !== mount) return [];
    return { stored, size: before.size ?? Infinity };
  });
  return new Duplicates(undoing.stateDirectory, wanted);
}

export class UndoPlan {
  /** The files that the run replaced or removed, and of which there is no copy. */
  readonly lost: EntryChange[];
  private readonly lostPaths: Set<string>;
  private readonly rewritten: Map<string, EntryChange[]>;
  /** By group, a file of it that cannot be put back. */
  private readonly brokenGroups = new Map<string, string>();
  /** By type, in the run's order. */
  private readonly records = new Map<string, unknown[]>();
  private hasRunCommands = false;
  private areFilesFinished = false;
  private readonly restored = new Set<string>();
  private readonly unrestored: string[] = [];
  private readonly places = new Set<string>();
  private readonly incomplete = new Set<string>();
  /** Entries that the disk was too full for. The rest of the undo may free it. */
  private readonly waitingForRoom: EntryChange[] = [];
  private readonly duplicates: Duplicates;

  constructor(
    inRunOrder: readonly Reversible[],
    private readonly undoing: Undoing,
  ) {
    const changes = inRunOrder.toReversed();
    for (const change of inRunOrder)
      if (change.kind === 'command' && change.reversal)
        append(this.records, change.reversal.type, change.reversal.record);
    const { copyOf, providers } = undoing;
    for (const change of inRunOrder) for (const place of placesOf(change, providers)) this.places.add(place);
    const entries = changes.filter((change) => change.kind === 'entry');
    const copies = entries.filter(needsCopy).map((change) => ({ change, copy: copyOf(change) }));
    this.lost = copies.filter(({ copy }) => !copy).map(({ change }) => change);
    this.duplicates = duplicatesFor(copies, undoing);
    this.lostPaths = new Set(this.lost.map(({ path }) => path));
    this.rewritten = groupBy(entries.filter(needsCopy), ({ path }) => path);
    for (const change of entries.filter(needsCopy))
      if (change.undoGroup !== undefined && this.isStuck(change)) this.brokenGroups.set(change.undoGroup, change.path);
  }

  /** A change that cannot be taken back fails its resource, and the others go on. */
  async *takeBack(changes: readonly Reversible[], context: PlanContext, isLastTry = false): Plan {
    for (const change of changes) {
      if (timingOf(change)) yield* this.finishFiles(context);
      try {
        if (change.kind === 'entry') yield* this.takeBackEntry(change, context, isLastTry);
        else if (change.kind === 'command') yield* this.takeBackCommand(change, context);
      } catch (error) {
        if (error instanceof Interrupted) throw error;
        if (change.kind === 'entry') this.unrestored.push(change.path);
        if (change.kind === 'entry' && change.undoGroup !== undefined && needsCopy(change))
          this.brokenGroups.set(change.undoGroup, change.path);
        // What waits may be the directory that a later entry belongs in.
        const mayWait = !isLastTry && (isOutOfRoom(error) || this.waitingForRoom.length > 0);
        if (change.kind === 'entry' && mayWait) this.waitingForRoom.push(change);
        else {
          this.incomplete.add(change.resource);
          context.fail(error);
        }
      }
    }
  }

  /** Runs last. What a resource had noted for later runs is taken back only with all else that it did. */
  async *finish(memories: readonly MemoryStep[], context: PlanContext): Plan {
    yield* this.finishFiles(context);
    for (const { resource, key, before, after } of memories) {
      if (!this.incomplete.has(resource) && JSON.stringify(context.host.recall(key)) === JSON.stringify(after))
        yield { unreported: [{ kind: 'remember', key, value: before }] };
    }
  }

  private async *finishFiles(context: PlanContext): Plan {
    if (this.areFilesFinished) return;
    this.areFilesFinished = true;
    yield* this.takeBack(this.waitingForRoom, context, true);
    if (context.host === this.undoing.real) this.duplicates.clear();
    for (const { undo } of this.undoing.providers.all()) {
      try {
        yield* undo?.finish?.(this.restored, context) ?? [];
      } catch (error) {
        context.fail(error);
      }
    }
  }

  private readonly duplicableCopyOf: CopyOf = (change) => {
    const copy = this.undoing.copyOf(change);
    if (!copy?.original) return copy;
    const { original } = copy;
    return { ...copy, original: { ...original, takeDuplicate: () => this.duplicates.take(original.stored) } };
  };

  /** Whether it is known by now that a file's earlier content will not come back. */
  private isStuck(change: EntryChange): boolean {
    const { copyOf, real } = this.undoing;
    const isInSight = real.mounts.holding(change.path)?.target === change.mount;
    const isPossible = (): boolean => !needsReversal(change, copyOf, real) || isWritable(change, real);
    return !copyOf(change) || (isInSight && !unlessFailing(isPossible));
  }

  /** For a file that the run copied from one that it may then have destroyed. */
  private mayBeOnlyCopy({ source, backup, left }: EntryChange, host: Host): boolean {
    const { hadCommands, hasRoomFor } = this.undoing;
    if (source === undefined) return false;
    if (this.lostPaths.has(source)) return true;
    if (!hadCommands && this.lost.length === 0) return false;
    const getsBackup = backup !== false && hasRoomFor(left[0]?.size ?? 0);
    const isStillThere = (): boolean => {
      const entry = host.files.entry(source);
      return !differenceFrom({ kind: 'file', content: left[0]?.content }, source, entry, host);
    };
    return !getsBackup && !unlessFailing(isStillThere);
  }

  private *takeBackEntry(change: EntryChange, context: PlanContext, isLastTry: boolean): SyncPlan {
    const { copyOf, real } = this.undoing;
    const { host } = context;
    const { path, undoGroup: group } = change;
    const isOutOfSight = host !== real && host.mounts.holding(path)?.id !== real.mounts.holding(path)?.id;
    if (isOutOfSight && !unlessFailing(() => needsReversal(change, copyOf, host))) return yield* this.assume(change);
    if (!needsReversal(change, copyOf, host)) return;
    const broken = group === undefined ? undefined : this.brokenGroups.get(group);
    if (broken !== undefined && broken !== path)
      throw leftAlone(path, `it holds ${group}, as does ${broken}, which cannot be put back`);
    if (this.mayBeOnlyCopy(change, host)) throw leftAlone(path, `it may be the only copy of ${change.source}`);
    // The last tries are all reported under one resource.
    const isNamed = !isLastTry && change.resource.endsWith(`[${path}]`);
    const bringsBackKeys = group !== undefined && isRevocation(change);
    const reversal = (of: EntryChange): Change[] =>
      reversalOf(of, this.duplicableCopyOf, host).map((each) => ({
        ...each,
        ...(each.what === 'content' && bringsBackKeys && { detail: 'revoked keys come back' }),
        path: isNamed ? undefined : shownPathOf(change),
      }));
    // A directory that a catalog made has no ACL but its parent's, so its copy would cost a `cp` for nothing.
    const isPlain = change.left[0]?.kind === 'directory' && !this.undoing.isRedo;
    try {
      yield reversal(isPlain ? { ...change, backup: false } : change);
    } catch (error) {
      if (!isOutOfRoom(error) || !fitsInPlace(change, host)) throw error;
      yield reversal({ ...change, inPlace: true });
    }
    this.restored.add(path);
    if (group !== undefined && this.brokenGroups.get(group) === path) this.brokenGroups.delete(group);
  }

  /** A dry run cannot see what a mount or an unmount would bring to light. */
  private *assume(entry: EntryChange): SyncPlan {
    const { before, left } = entry;
    const [from, to] = [left[0]?.kind, before.kind];
    const change = from === to ? { what: 'may change' } : { what: 'ensure', from, to };
    yield { ...change, path: shownPathOf(entry), detail: 'unless it has changed since', actions: [] };
  }

  private async *takeBackCommand(change: CommandChange, context: PlanContext): Plan {
    const { reversal, what, outcome, hasFailed } = change;
    const { providers, period, mayDowngrade, resumes } = this.undoing;
    if (!reversal) throw new Failure(`${what} cannot be taken back, and stays as the run left it`);
    const undo = providers.find(reversal.type)?.undo;
    if (!undo) throw new Failure(`this release cannot take back a command of ${reversal.type}`);
    if (isRefresh(change) && !resumes && !this.hasRunCommands && this.restored.size === 0) return;
    const records = this.records.get(reversal.type) ?? [];
    const stays = (path: string): boolean =>
      !this.restored.has(path) && (this.rewritten.get(path) ?? []).some((change) => this.isStuck(change));
    const hasPretended = this.hasRunCommands && context.host !== this.undoing.real;
    const known = { places: this.places, unrestored: this.unrestored };
    for (const point of change.mounts ?? [])
      for (const type of this.records.keys()) providers.find(type)?.undo?.beforeUnmount?.(point, known, context);
    try {
      const before = context.host.commandCount;
      yield* undo.takeBack(
        reversal.record,
        { period, stays, ...known, outcome, hasFailed, records, mayDowngrade, hasPretended },
        context,
      );
      this.hasRunCommands ||= context.host.commandCount > before;
    } catch (error) {
      // What is missing may lie beneath a mount that a dry run has only pretended to take away.
      const isInDoubt = error instanceof Missing && hasPretended;
      throw isInDoubt ? new Unpredictable(error.message) : error;
    }
  }
}
