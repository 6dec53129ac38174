// Runs that changed nothing have no journal, so the latest journal may not be of the run that is meant.
import { Failure } from '../../common/problem.ts';
import type { RunReport } from '../../report/run-report.ts';
import type { Journal } from '../../store/journal/reader.ts';
import { REPORT_FILE } from '../../store/reports.ts';
import type { StateDirectory } from '../../store/state.ts';
import { isRevocation, netChangesOf, type Reversible } from './net-changes.ts';

/** The report of the latest real run, if that began after this one. */
export function reportAfter({ header }: Journal, directory: StateDirectory): RunReport | undefined {
  const report = directory.read(REPORT_FILE) as RunReport | undefined;
  return report && Date.parse(report.startedAt) > Date.parse(header.startedAt) ? report : undefined;
}

/** An account's groups or password and a sudo rule count too, unless the run made them. */
function mayHaveRevoked(changes: readonly Reversible[]): Reversible | undefined {
  const opened = new Set(
    changes.flatMap((each) => (each.kind === 'command' && each.access === 'opens' ? each.resource : [])),
  );
  const changesRights = (change: Reversible): boolean =>
    change.kind === 'entry'
      ? change.before.kind === 'file' && /^\/etc\/sudoers(\.d\/|$)/.test(change.path)
      : change.kind === 'command' && change.access === 'changes' && !opened.has(change.resource);
  return changes.find(isRevocation) ?? changes.find(changesRights);
}

/** Whoever gives no number after a failure means the run that failed. */
export function refuseToGuess({ run, lines }: Journal, later: RunReport | undefined): void {
  const hasFailed = later?.status === 'failed' || later?.status === 'refused';
  const revocation = hasFailed && mayHaveRevoked(netChangesOf(lines).reversible);
  if (!revocation) return;
  throw new Failure(
    `the latest run failed and changed nothing, and to take back run ${run} before it may give back access that ${revocation.resource} took away`,
    { hint: `'agent history ${run}' shows that run, and 'agent undo ${run}' takes it back` },
  );
}
