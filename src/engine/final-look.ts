// A run that has changed something looks again at what its later steps may have touched. See docs/internals/queue.md.
import { Failure, unlessFailing } from '../common/problem.ts';
import { aboveWildcard } from '../common/wildcard.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Action } from '../host/actions.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { Entry } from '../host/files/disk.ts';
import { isUnwrittenSince } from '../host/files/entry-state.ts';
import type { Change, HostClaim, ReadContext, Resource } from '../sdk/contract.ts';
import { ActionLog, type LoggedWrite } from './action-log.ts';
import type { Results } from './results.ts';
import { SubscriberChanges } from './subscriber-changes.ts';

const HOST_CLAIMS: HostClaim['kind'][] = ['edits', 'copies', 'reads', 'purges'];

export class FinalLook {
  readonly log = new ActionLog();
  /** By step id, the log's count when its last turn ended. -1 for a step that is not to be looked at. */
  private readonly turnEnded: Int32Array;
  /** The steps that have run a command. A dry run cannot tell what they would find in a second turn. */
  private readonly commanding = new Set<Step>();
  private readonly repaired = new Set<Step>();
  readonly subscribers: SubscriberChanges;
  /** Once a command with a secret has run, any file that the look finds changed may hold it. */
  hidesDiffs = false;

  /** `context` has the run's main host. */
  constructor(
    private readonly graph: Graph,
    private readonly context: ReadContext,
    private readonly results: Results,
  ) {
    this.turnEnded = new Int32Array(graph.order.steps.length).fill(-1);
    this.subscribers = new SubscriberChanges(
      graph,
      context.host,
      this.log,
      ({ id }) => (this.turnEnded[id] ?? -1) >= 0,
    );
  }

  /** Call before a command, and after any other action. */
  noteAction(action: Action, owner: Resource, step: Step): void {
    this.hidesDiffs ||= !('path' in action) && owner.sensitive.length > 0;
    const isEdit = action.kind === 'write' && !this.ownsFiles(owner);
    this.log.add(action, owner, this.context.host, isEdit ? this.entryAt(action.path) : undefined);
    if (action.kind === 'run') this.commanding.add(owner === step.resource ? step : this.graph.mainStep(owner));
  }

  endTurn(step: Step): void {
    this.turnEnded[step.id] = step.resource.provider?.isStateless ? -1 : this.log.count;
  }

  /** Whether the step may be wrong by now. What has been repaired is suspect until it is found right. */
  suspects(step: Step): boolean {
    const since = this.turnEnded[step.id] ?? -1;
    if (since < 0) return false;
    const isInDoubt = this.context.host instanceof PredictedHost && this.commanding.has(step);
    const mayBeAnything = !isInDoubt && (this.repaired.has(step) || (this.log.lastCommand?.at ?? 0) > since);
    const isSuspect = mayBeAnything || (since < this.log.count && this.isTouched(step.resource, since));
    return isSuspect && !this.hasOutlivedSource(step.resource);
  }

  /** Decides on what a step's plan yields when it is looked at. If the changes are not to be made, it has said why. */
  allows(step: Step, changes: Change[], mayRepair: boolean): boolean {
    const { resource } = step;
    const [actions, since] = [changes.flatMap((change) => change.actions), this.turnEnded[step.id] ?? 0];
    // A change without actions, such as a message, comes in every turn and mends nothing.
    if (actions.length === 0) return false;
    const subscriber = this.subscribers.changerOf(resource);
    if (subscriber) {
      const message = `its subscriber ${subscriber.ref} has changed it, so it is left for the next run`;
      const hint = "that run puts it right and refreshes again; a command with 'creates' would run only once";
      this.results.problem(resource, { severity: 'warning', message, hint });
      return false;
    }
    for (const action of actions) {
      const write = 'path' in action && this.log.writeAt(action.path, since);
      if (!write || write.by === resource || (mayRepair && !this.undoes(write, action, resource))) continue;
      if (mayRepair && !this.ownsFiles(resource) && this.mayBeBystander(write, action.path, since)) continue;
      const hint = 'make the two agree, or let only one of them manage that file';
      this.results.fail(
        resource,
        new Failure(`${write.by.ref} undoes it, by what it does to ${action.path}`, { hint }),
      );
      return false;
    }
    if (mayRepair) this.repaired.add(step);
    else this.results.fail(resource, this.stillWrong(changes, since));
    return mayRepair;
  }

  /** An edit of the same file is not to blame if a command came before it, or if another program has written since. */
  private mayBeBystander({ left, commandAt }: LoggedWrite, path: string, since: number): boolean {
    return left !== undefined && (commandAt > since || !isUnwrittenSince(left, this.entryAt(path)));
  }

  private ownsFiles(resource: Resource): boolean {
    return this.graph.catalog.paths.of(resource).some(({ kind }) => kind === 'owns');
  }

  private entryAt(path: string): Entry | undefined {
    return unlessFailing(() => this.context.host.cachedEntry(path));
  }

  /** A copy whose source a later step has removed, as when a file is moved, has nothing left to be compared with. */
  private hasOutlivedSource(resource: Resource): boolean {
    const { paths } = this.graph.catalog;
    const { files } = this.context.host;
    const isGone = (path: string): boolean => unlessFailing(() => !files.entry(files.resolve(path))) ?? false;
    const sources = paths.foundFor(resource, ['copies'], this.context);
    return sources.length > 0 && sources.every(isGone) && !paths.of(resource).some(({ path }) => isGone(path));
  }

  private isTouched(resource: Resource, since: number): boolean {
    const { catalog } = this.graph;
    const { paths } = catalog;
    if (paths.of(resource).some(({ path, recursive = false }) => this.log.hasTouched(path, since, recursive)))
      return true;
    return [resource, ...(resource.provider?.builtFrom?.(resource, catalog) ?? [])]
      .flatMap((each) => paths.foundFor(each, HOST_CLAIMS, this.context))
      .some((path) => this.log.hasTouched(paths.resolve(aboveWildcard(path), true), since, true));
  }

  /**
   * Whether a later write contradicts the resource whose `repair` would change that path. It may only have supplied what
   * the resource needed, such as the file that is to get its mode.
   */
  private undoes(write: LoggedWrite, repair: Action, resource: Resource): boolean {
    const { paths } = this.graph.catalog;
    const theirs = paths.of(write.by);
    if (repair.kind === 'attributes') {
      const disagrees = (name: 'uid' | 'gid' | 'mode'): boolean =>
        write[name] !== undefined && repair[name] !== undefined && write[name] !== repair[name];
      return theirs.some(({ kind }) => kind === 'owns') && (['uid', 'gid', 'mode'] as const).some(disagrees);
    }
    if (write.kind === 'attributes') return false;
    const isFirm = paths.of(resource).some(({ kind, isConditional }) => kind !== 'home' && !isConditional);
    return isFirm || theirs.some(({ setsContent, absent }) => setsContent || absent);
  }

  private stillWrong([change]: Change[], since: number): Failure {
    const { lastCommand } = this.log;
    const subject = change?.path ? `the '${change.what}' of ${change.path}` : `its '${change?.what}'`;
    const cause = lastCommand && lastCommand.at > since ? `, after the command of ${lastCommand.by.ref}` : '';
    return new Failure(`${subject} is still wrong at the end of the run${cause}`, {
      hint: 'it was put right already; find out what keeps changing it',
    });
  }
}
