import { append } from '../../common/collections.ts';
import { Failure, Inconclusive, Interrupted, NotReady, Unpredictable } from '../../common/problem.ts';
import type { Action } from '../../host/actions.ts';
import { PredictedHost } from '../../host/dry-run/predicted-host.ts';
import type { Change, PlanContext, Resource, Yielded } from '../../sdk/contract.ts';
import { type Applied, type Bridge, type Member, type Question, RubyError } from './bridge.ts';
import type { Scrubber } from './secrets.ts';

type Link = Member['links'][number];
type Changes<Result = void> = AsyncGenerator<Yielded, Result, void>;

export interface Delegation {
  resource: Resource;
  /** It and what it generated, in the order that Puppet would take them. */
  members: Member[];
  /** All the declared resources, by id. */
  resources: readonly Resource[];
  bridge: Bridge;
  /** Takes over what it has filled in for the agent's own resources. */
  assign(assignments: Applied['assignments']): void;
  scrubber: Scrubber;
  /** How long it may take, where it has a timeout of its own. */
  seconds: number | undefined;
}

export const isEarlier = ({ kind }: Link): boolean => kind === 'require' || kind === 'subscribe';
export const passesRefresh = ({ kind }: Link): boolean => kind === 'subscribe' || kind === 'notify';
const delegated = (perform: () => Promise<unknown> = async () => {}): Action => ({ kind: 'delegated', perform });

/** Applies a declared resource through Ruby, with the resources that it generated there. */
export class Group {
  /** What is still to be applied. A plan that had to wait for a provider takes up where it left off. */
  private queue: Member[] | undefined;
  /** Thrown once the other members have had their turn. */
  private ownError: unknown;
  /** By id: the members that each one follows, and whether their changes refresh it. */
  private readonly earlier = new Map<number, { id: number; refresh: boolean }[]>();
  private readonly outcomes = new Map<number, 'failed' | 'changed' | 'fresh'>();

  constructor(private readonly delegation: Delegation) {}

  async *plan(context: PlanContext): Changes {
    this.queue ??= this.inOrder(this.delegation.members);
    for (let member = this.queue[0]; member; member = this.queue[0]) {
      const earlier = this.earlier.get(member.id) ?? [];
      try {
        if (earlier.some(({ id }) => this.outcomes.get(id) === 'failed'))
          throw new Failure('it depends on what has failed');
        const { more } = yield* this.apply(member, context);
        this.queue.splice(1, 0, ...this.inOrder(more));
        if (member.refreshable && earlier.some(({ id, refresh }) => refresh && this.outcomes.has(id)))
          yield* this.refresh(member, context);
      } catch (thrown) {
        const error = this.explained(thrown, context);
        if (error instanceof NotReady || error instanceof Interrupted || this.delegation.bridge.hasEnded) throw error;
        if (!(error instanceof Unpredictable)) this.outcomes.set(member.id, 'failed');
        if (member.id === this.delegation.resource.index) this.ownError = error;
        else context.fail(error, this.labelOf(member));
      }
      this.queue.shift();
    }
    if (this.ownError) throw this.ownError;
  }

  async *refresh(member: Member, context: PlanContext): Changes {
    if (this.outcomes.get(member.id) === 'fresh') return;
    const perform = (): Promise<unknown> => this.delegation.bridge.ask('refresh', this.question(member, context));
    try {
      yield { what: 'refresh', path: this.labelOf(member), detail: 'triggered', actions: [delegated(perform)] };
    } catch (error) {
      throw this.delegation.scrubber.error(error);
    }
    this.outcomes.set(member.id, 'changed');
  }

  /** Some providers write only once all their resources have been applied. */
  async *finish(context: PlanContext): Changes {
    const { bridge } = this.delegation;
    // Once is enough for the whole run.
    if (bridge.hasEnded || context.catalog.once(bridge, () => this) !== this) return;
    const question = { activity: 'finishing', fields: { noop: false } };
    yield { unreported: [delegated(() => bridge.ask('finish', question))] };
  }

  private async *apply(member: Member, context: PlanContext): Changes<Applied> {
    const { bridge } = this.delegation;
    const question = this.question(member, context);
    const answer = await bridge.ask('apply', question);
    if (typeof answer === 'object' && 'unsuitable' in answer) throw new NotReady(answer.unsuitable);
    const applied = answer === 'changing' ? yield* this.proceed(member, question) : answer;
    const unreported = this.changesIn(applied, member).slice(answer === 'changing' ? 1 : 0);
    if (unreported.length > 0) yield unreported;
    const failure = failureIn(applied);
    if (failure) throw failure;
    if (applied.events.length > 0) this.outcomes.set(member.id, applied.fresh ? 'fresh' : 'changed');
    this.delegation.assign(applied.assignments);
    return applied;
  }

  /**
   * Lets Ruby make all of a resource's changes, as the action of the first. Only afterwards can Ruby say what that one
   * was, so it is filled in then, which is in time for the report.
   */
  private async *proceed(member: Member, question: Question): Changes<Applied> {
    let applied: Applied | undefined;
    const perform = async (): Promise<void> => {
      applied = await this.delegation.bridge.ask('proceed', question);
      const [made] = this.changesIn(applied, member);
      const reason = failureIn(applied)?.message ?? 'it set out to change, and changed nothing';
      // Where a property was set and only its flush failed, the host may have changed all the same.
      if (!made) throw new (applied.events.some(({ error }) => !error) ? Inconclusive : RubyError)(reason);
      Object.assign(first, made);
    };
    const first: Change = { what: 'ensure', actions: [delegated(perform)] };
    yield first;
    if (!applied) throw new Failure('Ruby set out to change it in a dry run, and was stopped');
    return applied;
  }

  private changesIn({ events }: Applied, member: Member): Change[] {
    // Such as a provider that fails to write what its properties have gathered.
    if (events.some(({ what, error }) => error && !what)) return [];
    const shown = (text: string | null | undefined): string | undefined =>
      text ? this.delegation.scrubber.text(text) : undefined;
    return events
      .filter(({ error }) => !error)
      .map(({ what, from, to, detail }) => ({
        what: what ?? 'ensure',
        path: this.labelOf(member),
        from: shown(from),
        to: shown(to),
        detail: shown(detail),
        actions: [delegated()],
      }));
  }

  private question(member: Member, { host, warn, note }: PlanContext): Question {
    const { scrubber, seconds } = this.delegation;
    return {
      activity: `applying ${this.delegation.resource.ref}`,
      fields: { id: member.id, noop: host instanceof PredictedHost },
      seconds,
      onLog: ({ level, message }) =>
        level === 'notice' ? note(scrubber.text(message)) : warn('from Ruby', scrubber.text(message)),
    };
  }

  /** Ruby sees the real host, so in a dry run it may fail for want of what earlier steps would have done. */
  private explained(thrown: unknown, { host }: PlanContext): unknown {
    const error = this.delegation.scrubber.error(thrown);
    const isEarly = error instanceof RubyError && host instanceof PredictedHost && host.hasPredictions;
    return isEarly ? new Unpredictable(error.message) : error;
  }

  private labelOf({ id, ref }: Member): string | undefined {
    return id === this.delegation.resource.index ? undefined : this.delegation.scrubber.text(ref);
  }

  /** Each after those that it is linked to; otherwise as given. A cycle is broken where it closes. */
  private inOrder(members: Member[]): Member[] {
    const unplaced = new Map(members.map((member) => [member.id, member]));
    for (const { id, links } of members) {
      for (const link of links.filter((each) => each.id !== id)) {
        const [before, after] = isEarlier(link) ? [link.id, id] : [id, link.id];
        append(this.earlier, after, { id: before, refresh: passesRefresh(link) });
      }
    }
    const ordered: Member[] = [];
    const place = (id: number): void => {
      const member = unplaced.get(id);
      if (!member) return;
      unplaced.delete(id);
      for (const each of this.earlier.get(id) ?? []) place(each.id);
      ordered.push(member);
    };
    for (const { id } of members) place(id);
    return ordered;
  }
}

function failureIn({ events }: Applied): Failure | undefined {
  const errors = events.flatMap(({ error }) => error ?? []);
  return errors.length > 0 ? new RubyError(errors.join('; ')) : undefined;
}
