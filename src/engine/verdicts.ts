// Changes that a command judges in their place. One that is not accepted is taken back, by the next run if need be.
import { isWithin } from '../common/paths.ts';
import { Failure, Interrupted, reasonOf } from '../common/problem.ts';
import type { FileAction } from '../host/actions.ts';
import type { Command } from '../host/commands/command.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import { differenceFrom } from '../host/files/entry-state.ts';
import type { ChangeableHost } from '../host/host.ts';
import type { LiveHost } from '../host/live-host.ts';
import type { Catalog, Resource } from '../sdk/contract.ts';
import type { Replacement } from '../store/copies/copier.ts';
import { isOutOfRoom } from '../store/copies/room.ts';
import type { Held, UnjudgedEntries } from '../store/unjudged.ts';
import { mayHaveActed } from './in-doubt.ts';

const failuresWithoutEffect = new WeakSet<object>();

/** Whether an action that ended in this error was done, and has been taken back. */
export function wasTakenBack(error: unknown): boolean {
  return error instanceof Error && failuresWithoutEffect.has(error);
}

function rejection({ shownAs, before, after }: Held, error: unknown): Error {
  if (error instanceof Interrupted) return error;
  const subject = { file: 'the new content of', absent: 'the removal of' }[after.kind as string] ?? 'the new link';
  const outcome = before.kind === 'absent' ? 'it is removed again' : `the old ${before.kind} is back`;
  const details = error instanceof Failure ? error.details : {};
  return new Failure(`${subject} ${shownAs} failed its check, so ${outcome}: ${reasonOf(error)}`, details);
}

export class Verdicts {
  /** By path, why what is there has been neither accepted nor taken back. */
  private readonly stuck = new Map<string, Failure>();

  constructor(
    private readonly entries: UnjudgedEntries,
    private readonly live: LiveHost,
  ) {}

  /** Performs the action, and has the command judge it. */
  async perform(action: Replacement, command: Command, shownAs: string): Promise<undefined> {
    const { entries, live } = this;
    const held = this.hold(action, shownAs);
    try {
      await live.perform(action);
    } catch (error) {
      if (!mayHaveActed(error)) entries.release(held);
      throw error;
    }
    try {
      await live.perform({ kind: 'run', command, effects: [] });
    } catch (error) {
      await this.putBack(held, live).catch((obstacle) => {
        throw this.noteStuck(held, obstacle, error);
      });
      const failure = rejection(held, error);
      failuresWithoutEffect.add(failure);
      throw failure;
    }
    entries.release(held);
    return undefined;
  }

  /** Call before a run's first plan, which would take an unjudged file to be in sync, and have a service load it. */
  async takeBackLeftOvers(host: ChangeableHost, warn: (message: string) => void): Promise<void> {
    for (const held of this.entries.leftOver()) {
      const { path, shownAs, mount, after } = held;
      try {
        if (host.mounts.holding(path)?.target !== mount) throw new Failure(`${mount} is not mounted as it was`);
        // The run did not get as far as the change, or what is there is someone's later work.
        if (differenceFrom(after, path, host.files.entry(path), host)) this.entries.release(held);
        else {
          await this.putBack(held, host);
          const verb = host instanceof PredictedHost ? 'would be' : 'is';
          warn(`an earlier run ended before its change to ${shownAs} had passed its check, so that ${verb} taken back`);
        }
      } catch (error) {
        warn(this.noteStuck(held, error).message);
      }
    }
  }

  /** Throws if a resource owns something unjudged, so that nothing relies on it. */
  requireJudged(resource: Resource, { paths }: Catalog): void {
    for (const [path, failure] of this.stuck) {
      const owned = paths.of(resource).filter(({ kind }) => kind === 'owns');
      if (owned.some((claim) => (claim.recursive ? isWithin(path, claim.path) : claim.path === path))) throw failure;
    }
  }

  private hold(action: Replacement, shownAs: string): Held {
    try {
      return this.entries.hold(action, shownAs);
    } catch (error) {
      if (mayHaveActed(error)) throw error;
      throw new Failure(`${shownAs} cannot be kept until its check has passed: ${reasonOf(error)}`, {
        hint: 'free some space, or move the store with --state-dir',
      });
    }
  }

  private noteStuck({ path, shownAs }: Held, obstacle: unknown, verdict?: unknown): Failure {
    const message = `the change to ${shownAs} has not passed its check, and cannot be taken back: ${reasonOf(obstacle)}`;
    const failure = new Failure(message, {
      output: verdict instanceof Failure ? verdict.details.output : undefined,
      hint: 'each run tries again, until that works or the file is changed by hand',
    });
    this.stuck.set(path, failure);
    return failure;
  }

  private async putBack(held: Held, host: ChangeableHost): Promise<void> {
    try {
      if (held.before.kind !== 'absent' || host.files.entry(held.path))
        await host.perform(this.reversalOf(held, false));
    } catch (error) {
      if (!isOutOfRoom(error)) throw error;
      await host.perform(this.reversalOf(held, true));
    }
    if (host === this.live) this.live.writer.unsynced.syncDirectories();
    this.entries.release(held);
  }

  private reversalOf(held: Held, shouldMove: boolean): FileAction {
    const { path, before, original } = held;
    const { uid, gid, mode, label, target } = before;
    if (target !== undefined) return { kind: 'link', path, target, uid, gid, label };
    if (!original) return { kind: 'remove', path };
    const stored = this.entries.copyOf(held);
    const attributes = { uid, gid, mode, label };
    return {
      kind: 'write',
      path,
      content: { file: stored },
      ...attributes,
      original: { ...original, stored, shouldMove },
    };
  }
}
