// The dialogue: a plan is shown and approved, and must still hold afterwards.

import type { RunEvent, Sink } from '../../report/events.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import { type Background, Plan } from './plan.ts';
import type { Terminal } from './terminal.ts';

export interface Asking {
  terminal: Terminal;
  showsDiffs: boolean;
  /** For one plan. */
  output(): Sink;
}

export interface Proposal {
  dryRun(sink: Sink): Promise<{ report: RunReport; background?: Background }>;
  /** Called once, after the first yes. It may change the host. */
  accept?(): Promise<void>;
}

/** Gives the plan that holds now, once it has been approved or if it has nothing in it. Otherwise it reports why not. */
export async function obtainApproval(
  proposal: Proposal,
  asking: Asking,
  stop: AbortSignal,
  reporter: Reporter,
): Promise<Plan | undefined> {
  let { accept } = proposal;
  let approved: Plan | undefined;
  for (;;) {
    const { plan, isWhole } = await makePlan(proposal, asking);
    if (stop.aborted) return undefined;
    if (isWhole && approved?.isSameAs(plan)) return plan;
    const objection = await asking.terminal.showing(async () => {
      if (isWhole && plan.isEmpty) return undefined;
      const lines = isWhole ? plan.question() : [];
      const question = lines.pop();
      const before = approved ? ['The host or a source has changed meanwhile. This is the plan now:'] : [];
      show([...before.map(note), ...plan.events, ...lines.map(note)], asking);
      return question ? asking.terminal.objectionTo(question, stop) : 'no plan could be made';
    });
    if (objection) {
      reporter.error(`nothing was applied: ${objection}`);
      return undefined;
    }
    if (plan.isEmpty && !accept) return plan;
    approved = plan;
    await accept?.();
    accept = undefined;
  }
}

/** Only its progress shows meanwhile, since a plan that is empty or has been seen is not printed. */
async function makePlan(proposal: Proposal, asking: Asking): Promise<{ plan: Plan; isWhole: boolean }> {
  const events: RunEvent[] = [];
  const output = asking.output();
  const { report, background = {} } = await proposal.dryRun({
    write: (event) => events.push(event),
    progress: output.progress,
    flush: () => output.flush?.(),
  });
  return { plan: new Plan(events, background), isWhole: !['refused', 'interrupted'].includes(report.status) };
}

function note(message: string): RunEvent {
  return { kind: 'note', isImportant: true, message };
}

function show(events: RunEvent[], asking: Asking): void {
  const output = asking.output();
  const hidden = asking.showsDiffs ? {} : { diff: undefined, excerpt: undefined, isWithheld: undefined };
  // A resource's `loglevel` must not keep its change from whoever approves it.
  for (const event of events) output.write(event.kind === 'change' ? { ...event, ...hidden, level: 'notice' } : event);
  output.flush?.();
}
