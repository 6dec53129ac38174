import { append } from '../common/collections.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Action } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import type { Resource } from '../sdk/contract.ts';
import type { ActionLog } from './action-log.ts';

/** Finds the files that their own subscribers change, as an import that deletes its input does. To repair one would refresh it again. */
export class SubscriberChanges {
  private readonly changers = new Map<Resource, Resource>();
  /** By step, the steps that refresh it. */
  private notifiers: Map<Step, Step[]> | undefined;
  /** The turn in hand, and its notifiers' files as they were before its first command. */
  private turn: { subscriber: Resource; before: Map<Resource, string> } | undefined;
  /** The files after the last such turn. They serve the next, if nothing has been done in between. */
  private latest = { count: -1, fingerprints: new Map<Resource, string>() };

  constructor(
    private readonly graph: Graph,
    private readonly host: Host,
    private readonly log: ActionLog,
    private readonly isLookedAt: (step: Step) => boolean,
  ) {}

  changerOf(resource: Resource): Resource | undefined {
    return this.changers.get(resource);
  }

  /** Call before each action of a step that is owed a refresh. What a package overwrites or a mount hides is always repaired. */
  beforeAction(action: Action, subscriber: Step): void {
    if (this.turn || (action.kind === 'run' ? action.command.mustFinish : action.kind !== 'delegated')) return;
    if (this.graph.catalog.paths.of(subscriber.resource).some(({ kind }) => kind === 'mounts')) return;
    const known = this.latest.count === this.log.count ? this.latest.fingerprints : undefined;
    const before = new Map<Resource, string>();
    for (const resource of this.notifiersOf(subscriber))
      before.set(resource, known?.get(resource) ?? this.fingerprintOf(resource));
    this.turn = { subscriber: subscriber.resource, before };
  }

  endTurn(): void {
    if (!this.turn) return;
    this.latest = { count: this.log.count, fingerprints: new Map() };
    for (const [resource, before] of this.turn.before) {
      const after = this.fingerprintOf(resource);
      this.latest.fingerprints.set(resource, after);
      if (after !== before) this.changers.set(resource, this.turn.subscriber);
    }
    this.turn = undefined;
  }

  /** The resources whose changes would reach a step, through containers or along a chain of refreshes. */
  private notifiersOf(subscriber: Step): Resource[] {
    if (!this.notifiers) {
      this.notifiers = new Map();
      for (const { out } of this.graph.order.steps)
        for (const { from, to, refresh } of out) if (refresh) append(this.notifiers, to, from);
    }
    const reached = new Set(this.notifiers.get(subscriber));
    for (const step of reached) {
      const { container, provider } = step.resource;
      if (container || provider?.refresh) for (const each of this.notifiers.get(step) ?? []) reached.add(each);
    }
    return [...reached].flatMap((step) => (this.isLookedAt(step) ? step.resource : []));
  }

  /** A directory's times count only if its entries are managed too, since a service that starts will make files in it. */
  private fingerprintOf(resource: Resource): string {
    const claims = this.graph.catalog.paths.of(resource);
    const isTree = claims.some(({ recursive }) => recursive);
    const paths = new Set([...claims.map(({ path }) => path), ...this.log.pathsWrittenBy(resource)]);
    return Array.from(paths, (path) => {
      const { kind, inode, uid, gid, mode, size, changedAt } = unlessFailing(() => this.host.files.entry(path)) ?? {};
      return [inode, uid, gid, mode, ...(kind === 'directory' && !isTree ? [] : [size, changedAt])];
    }).join();
  }
}
