import { isBeneath } from '../common/paths.ts';
import { Failure } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { CommandResult } from '../host/commands/query.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { ChangeableHost } from '../host/host.ts';
import { Unresponsive } from '../host/mounts/probe.ts';
import type { Backups, Kept } from '../store/backups.ts';
import type { StagingRecord } from '../store/staging-record.ts';
import type { Origin, Recorder } from './undo/recorder.ts';

/** A filesystem beneath which nothing may be written while it is not mounted. */
export interface RequiredMount {
  path: string;
  /** What says that it belongs there. */
  source: string;
  isWaived?(): boolean;
}

/** Every change to the host, by a run or by `restore`, passes here: the mount guard, a backup, the journal, then the action. */
export class Applier {
  private readonly warned = new Set<string>();

  constructor(
    private readonly backups: Backups,
    private readonly staging: StagingRecord,
    private readonly stop: AbortSignal,
    private readonly recorder?: Recorder,
  ) {}

  /** Call for all the actions of a change before the first is performed. */
  guard(action: Action, required: readonly RequiredMount[], { mounts }: ChangeableHost): void {
    if (action.kind === 'remember' || action.kind === 'delegated') return;
    for (const { path, source, isWaived } of required) {
      const beneath =
        action.kind === 'run'
          ? action.writesIn?.some((directory) => isBeneath(`${directory}/.`, path))
          : isBeneath(action.path, path);
      if (!beneath || mounts.at(path) || isWaived?.()) continue;
      throw new Failure(`${path} is not mounted (${source}), so nothing is written beneath it`);
    }
  }

  async perform(
    action: Action,
    host: ChangeableHost,
    warn: (message: string) => void,
    origin?: Origin,
  ): Promise<CommandResult | undefined> {
    if (host instanceof PredictedHost) return host.perform(action);
    const { obstacle, copy, withdraw } = this.prepare(action);
    if (obstacle !== undefined && !this.warned.has(obstacle)) {
      this.warned.add(obstacle);
      warn(obstacle);
    }
    const conclude = origin && this.recorder?.begin(action, origin, copy);
    const unstoppable = action.kind === 'run' && action.command.mustFinish ? action.command.argv[0] : undefined;
    const explain = (): void => warn(`waiting for ${unstoppable} to finish, since stopping it would do damage`);
    if (unstoppable) this.stop.addEventListener('abort', explain);
    try {
      const result = await host.perform(action);
      conclude?.();
      return result;
    } catch (error) {
      conclude?.(error);
      // A call that a server left unanswered may yet have its effect.
      if (!(error instanceof Unresponsive)) withdraw?.();
      throw error;
    } finally {
      if (unstoppable) this.stop.removeEventListener('abort', explain);
    }
  }

  /** For the refreshes that a change is about to cause. */
  noteOwed(resources: string[]): void {
    this.recorder?.owed(resources);
  }

  private prepare(action: Action): Kept {
    if (action.kind === 'write' || action.kind === 'link' || action.kind === 'check') this.staging.expect(action.path);
    if (action.kind === 'attributes') this.backups.noteAttributes(action.path, action.as);
    const replaces =
      action.kind === 'write' || action.kind === 'link' || (action.kind === 'remove' && !action.isDirectory);
    return replaces ? this.backups.keep(action.path, action.as, action.backup !== false) : {};
  }
}
