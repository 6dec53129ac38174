// `--ask`: between loading a catalog and applying it, its plan is shown and must be approved. The run has the lock.
import type { Attempt, CatalogSource, Conclusion } from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import type { GuardedRunOptions } from '../rollback/index.ts';
import { type Asking, obtainApproval } from './approval.ts';
import { CatalogPlans } from './catalog-plans.ts';

export type { Asking };

/** The dry run of a noop host has nothing to ask. */
export function askingFirst(source: CatalogSource, options: GuardedRunOptions, asking?: Asking): CatalogSource {
  return asking && !options.noop ? new AskingSource(source, options, asking) : source;
}

class AskingSource implements CatalogSource {
  private isAccepted = false;
  private isDeclined = false;

  constructor(
    private readonly inner: CatalogSource,
    private readonly options: GuardedRunOptions,
    private readonly asking: Asking,
  ) {}

  get file(): string {
    return this.inner.file;
  }

  async prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined> {
    const { inner } = this;
    const loaded = await inner.prepare(environment, reporter);
    await loaded?.close?.();
    if (!loaded?.options) return undefined;
    const plans = new CatalogPlans(loaded, loaded.options, this.options, reporter);
    const accept = async (): Promise<void> => {
      this.isAccepted = true;
      await inner.accept?.(environment, reporter);
    };
    const proposal = { dryRun: plans.dryRun.bind(plans), accept: inner.accept && accept };
    const plan = await obtainApproval(proposal, this.asking, environment.stop, reporter);
    this.isDeclined = !plan;
    const prepared = plan && (await plans.prepareRealRun(environment));
    return prepared && { ...prepared, forbidsChanges: plan?.isEmpty };
  }

  /** A run that was declined or broken off leaves no report. One whose catalog is faulty does, as without `--ask`. */
  async conclude(done: Attempt, environment: RunEnvironment, reporter: Reporter): Promise<Conclusion> {
    const isSilent = this.isDeclined || (!done.results && environment.stop.aborted);
    const own = isSilent && !this.isAccepted ? {} : await this.inner.conclude?.(done, environment, reporter);
    return { ...own, ...(isSilent && { isSilent }) };
  }

  async publish(report: RunReport, done: Attempt, reporter: Reporter): Promise<void> {
    await this.inner.publish?.(report, done, reporter);
  }
}
