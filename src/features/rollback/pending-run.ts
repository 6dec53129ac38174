// One run under `--rollback` or `--confirm`, from its first change to its verdict.
import { randomBytes } from 'node:crypto';
import { Failure, Interrupted, reasonOf } from '../../common/problem.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import type { Trial } from '../../engine/trial.ts';
import { nextRun } from '../../store/journal/format.ts';
import { type Pending, writePending } from '../../store/pending.ts';
import { fingerprintOf } from './fingerprint.ts';
import { settle } from './settle.ts';
import { setTimer } from './timer.ts';

export interface TrialOptions {
  /** Takes the run back if a resource or a check fails. */
  rollback?: boolean;
  /** Takes it back unless it is confirmed this long after it ends. */
  confirmSeconds?: number;
}

export class PendingRun implements Trial {
  readonly id: string;
  readonly keepsRevocations: boolean;
  readonly isTimed: boolean;
  /** Set from the first change on. */
  record: Pending | undefined;
  private begun: Promise<void> | undefined;

  /** `earlier` is an interrupted run of the same catalog, which stands or falls with this one. */
  constructor(
    private readonly prepared: Prepared,
    private readonly environment: RunEnvironment,
    private readonly options: TrialOptions,
    private readonly earlier: Pending | undefined,
  ) {
    this.id = earlier?.id ?? randomBytes(6).toString('hex');
    this.keepsRevocations = options.rollback === true;
    this.isTimed = options.confirmSeconds !== undefined;
  }

  begin(): Promise<void> {
    this.begun ??= this.arm();
    return this.begun;
  }

  private async arm(): Promise<void> {
    const { directory, host } = this.environment;
    const { id, earlier } = this;
    const { confirmSeconds } = this.options;
    const firstRun = earlier?.firstRun ?? nextRun(directory.path);
    const record = { id, firstRun, catalog: await fingerprintOf(this.prepared, host), confirmSeconds };
    // A rollback needs the record only if it is killed, and a revocation must not wait for a full disk.
    const isStored = writePending(directory, record);
    try {
      if (confirmSeconds !== undefined && !isStored) throw directory.lastObstacle;
      if (confirmSeconds !== undefined) await setTimer(id, confirmSeconds, directory.path);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      if (isStored) await settle(record, directory, () => {});
      const output = error instanceof Failure ? error.details.output : undefined;
      throw new Failure(`the timer for --confirm cannot be set, so nothing is changed: ${reasonOf(error)}`, { output });
    }
    this.record = record;
  }
}
