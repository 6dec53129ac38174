import { isBeneath } from '../common/paths.ts';
import { ChangedMeanwhile, Missing, reasonOf } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { CommandResult } from '../host/commands/query.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { ChangeableHost } from '../host/host.ts';
import { Unresponsive } from '../host/mounts/probe.ts';
import type { Backups, Kept } from '../store/backups.ts';
import type { StagingRecord } from '../store/staging-record.ts';
import type { Origin, Recorder } from './recorder.ts';
import { type Trial, whatStays } from './trial.ts';
import { type Verdicts, wasTakenBack } from './verdicts.ts';

/** A filesystem beneath which nothing may be written while it is not mounted. */
export interface RequiredMount {
  path: string;
  /** What says that it belongs there. */
  source: string;
  isWaived?(): boolean;
}

/** How strict an applier is about copies and the journal. */
export interface RecordPolicy {
  keepsCopies: boolean;
  /** If not, a change whose record cannot be stored goes ahead with a warning. */
  requiresRecords: boolean;
  trial?: Trial;
}

/** Every change to the host, by a run or by `restore`, passes here: the mount guard, a backup, the journal, then the action. */
export class Applier {
  private readonly warned = new Set<string>();

  constructor(
    private readonly backups: Backups,
    private readonly staging: StagingRecord,
    private readonly stop: AbortSignal,
    readonly policy: RecordPolicy,
    private readonly recorder?: Recorder,
    readonly verdicts?: Verdicts,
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
      throw new Missing(`${path} is not mounted (${source}), so nothing is written beneath it`);
    }
  }

  async perform(
    action: Action,
    host: ChangeableHost,
    warn: (message: string) => void,
    origin?: Origin,
  ): Promise<CommandResult | undefined> {
    const { trial } = this.policy;
    const isDry = host instanceof PredictedHost;
    const stays = trial && origin && (isDry || trial.isTimed) && whatStays(action, `its ${origin.what}`, trial);
    if (stays) this.warnOnce(`${origin?.resource} ${stays}`, () => warn(stays));
    if (isDry) return host.perform(action);
    if (trial && action.kind !== 'remember' && action.kind !== 'check') await trial.begin();
    const mayGoUnrecorded = !this.policy.requiresRecords || origin?.mayGoUnrecorded === true;
    const { obstacle, tooLarge, copy, confirm, withdraw } = this.prepare(action, origin);
    const tidyUp = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        warn(`cannot tidy the backup store: ${reasonOf(error)}`);
      }
    };
    let conclude: ReturnType<Recorder['begin']>;
    try {
      if (obstacle && !mayGoUnrecorded) throw obstacle;
      conclude = origin && this.recorder?.begin(action, { ...origin, mayGoUnrecorded }, copy);
    } catch (error) {
      tidyUp(() => withdraw?.(true));
      throw error;
    }
    const warning = obstacle?.message ?? tooLarge;
    if (warning !== undefined) this.warnOnce(warning, () => warn(warning));
    const unstoppable = action.kind === 'run' && action.command.mustFinish ? action.command.argv[0] : undefined;
    const explain = (): void => warn(`waiting for ${unstoppable} to finish, since stopping it would do damage`);
    if (unstoppable) this.stop.addEventListener('abort', explain);
    try {
      const result = await this.act(action, host, origin);
      conclude?.();
      tidyUp(() => confirm?.());
      return result;
    } catch (error) {
      const hadNoEffect = error instanceof ChangedMeanwhile || wasTakenBack(error);
      conclude?.(error, hadNoEffect);
      // A call that a server left unanswered may yet have its effect.
      if (!(error instanceof Unresponsive)) tidyUp(() => withdraw?.(hadNoEffect));
      throw error;
    } finally {
      if (unstoppable) this.stop.removeEventListener('abort', explain);
    }
  }

  /** For the final look, which overwrites what commands have written. */
  copyAnew(): void {
    this.backups.copyAnew();
  }

  private act(action: Action, host: ChangeableHost, origin: Origin | undefined): Promise<CommandResult | undefined> {
    const isReplacement = action.kind === 'write' || action.kind === 'link' || action.kind === 'remove';
    if (!isReplacement || !action.judge || !this.verdicts) return host.perform(action);
    const shownAs = origin && this.recorder?.redactedPath(action.path, origin);
    return this.verdicts.perform(action, action.judge, shownAs ?? action.path);
  }

  private warnOnce(key: string, warn: () => void): void {
    if (!this.warned.has(key)) warn();
    this.warned.add(key);
  }

  private prepare(action: Action, origin: Origin | undefined): Kept {
    if (action.kind === 'write' || action.kind === 'link' || action.kind === 'check') this.staging.expect(action.path);
    if (action.kind === 'mkdir' && action.original) this.staging.expect(action.path);
    if (action.kind === 'attributes') this.backups.noteAttributes(action.path, action.as);
    if (action.kind !== 'write' && action.kind !== 'link' && action.kind !== 'remove') return {};
    const shownAs = origin && this.recorder?.redactedPath(action.path, origin);
    const { keepsCopies, trial } = this.policy;
    return this.backups.keep(action, trial !== undefined || (keepsCopies && action.backup !== false), shownAs);
  }
}
