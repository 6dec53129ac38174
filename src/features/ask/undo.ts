// `agent undo --ask`. The question comes first, since preparing an undo disables runs.
import type { CatalogSource } from '../../engine/catalog-source.ts';
import { performRun } from '../../engine/run.ts';
import type { Sink } from '../../report/events.ts';
import type { RunReport } from '../../report/run-report.ts';
import { UndoSource, undoRun } from '../rollback/by-hand.ts';
import type { UndoOptions } from '../undo/index.ts';
import { type Asking, obtainApproval } from './approval.ts';
import { AS_PLAN } from './plan.ts';

export function undoAfterAsking(options: UndoOptions, asking: Asking, output: Sink): Promise<RunReport> {
  const inner = new UndoSource(options);
  const proposal = { dryRun: async (sink: Sink) => ({ report: await undoRun({ ...options, ...AS_PLAN }, sink) }) };
  let isApproved = false;
  const source: CatalogSource = {
    get file() {
      return inner.file;
    },
    obstacle: () => inner.obstacle(),
    async prepare(environment, reporter) {
      const plan = await obtainApproval(proposal, asking, environment.stop, reporter);
      isApproved = plan !== undefined;
      const prepared = plan && (await inner.prepare(environment, reporter));
      return prepared && { ...prepared, forbidsChanges: plan?.isEmpty };
    },
    conclude: (...args) => (isApproved ? inner.conclude(...args) : { isSilent: true }),
  };
  return performRun(source, { ...options, command: 'undo' }, output);
}
