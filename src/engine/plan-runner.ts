import { activityListener } from '../common/activity.ts';
import { elapsed } from '../common/clock.ts';
import { isMapping } from '../common/collections.ts';
import type { Stretch } from '../common/line-file.ts';
import { ChangedMeanwhile, Failure, Interrupted, unlessFailing } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Action, WriteFile } from '../host/actions.ts';
import { outputOf } from '../host/commands/command.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { ChangeableHost } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Change, Plan, ReadContext, Resource, Unreported } from '../sdk/contract.ts';
import { awaitsValue } from '../sdk/sensitive-values.ts';
import type { SecretFiles } from '../store/secret-files.ts';
import type { Applier } from './applier.ts';
import type { Calls } from './calls.ts';
import type { Causes } from './causes.ts';
import { DeclaredMounts } from './declared-mounts.ts';
import { type Disclosure, disclosureOf, disclosuresOfParts, WITHHELD } from './diff.ts';
import { checksumsOf, isPublic, localSourcesOf } from './for-server.ts';
import { mayHaveActed } from './in-doubt.ts';
import { creationIn, withCreation } from './new-entries.ts';
import { outlineOf } from './outline.ts';
import { keepingPrivate } from './private-files.ts';
import { copiesPrivateFile, namesSecretFile } from './private-sources.ts';
import type { Origin } from './recorder.ts';
import type { Refreshes } from './refreshes.ts';
import type { RepairScope } from './repair-scope.ts';
import type { Results } from './results.ts';
import type { TurnTrace } from './turn-trace.ts';
import { wasTakenBack } from './verdicts.ts';
import type { Why } from './why.ts';
import type { WriterGuard } from './writer-guard.ts';

/** Signals and timers are served only when the event loop turns, and most work here is synchronous. */
const EVENT_LOOP_EVERY_MS = 50;
/** How often a plan starts again because another program changed a file that it edits. */
export const MOST_RESTARTS = 10;

export interface Services {
  reporter: Reporter;
  applier: Applier;
  writerGuard: WriterGuard;
  secretFiles: SecretFiles;
  refreshes: Refreshes;
  causes: Causes;
  why?: Why;
  stop: AbortSignal;
  finish?: AbortSignal;
  scope?: RepairScope;
  calls?: Calls;
  showDiff: boolean;
  reportsToServer?: boolean;
  turnTrace?: TurnTrace;
  isUndo: boolean;
  forbidsChanges?: boolean;
}

/** Where and on whose behalf a plan's changes are made. */
export interface ActiveStep {
  step: Step;
  host: ChangeableHost;
  /** Whether its changes refresh other resources. */
  notifies: boolean;
  refresh?: boolean;
  /** It is marked noop, so no other resource sees its changes. */
  isSimulated?: boolean;
  hidesDiffs?: boolean;
  /** Asked before each change. If it says no, the plan ends there. */
  allows?(changes: Change[]): boolean;
}

function waivesRecords({ params }: Resource): boolean {
  return isMapping(params) && params.backup === false;
}

/** Makes the changes that plans yield, with everything that must happen before and after each. */
export class PlanRunner {
  private readonly mounts: DeclaredMounts;
  private readonly made = new Map<Resource, Change[]>();
  private eventLoopTurnedAt = elapsed();

  constructor(
    private readonly graph: Graph,
    private readonly settings: ReadContext['settings'],
    private readonly results: Results,
    private readonly services: Services,
    readonly onAction: (action: Action, owner: Resource, active: ActiveStep) => void,
  ) {
    this.mounts = new DeclaredMounts(graph);
  }

  /** The changes of its present turn. They are kept only for resources that can be refreshed. */
  changesOf(resource: Resource): readonly Change[] {
    return this.made.get(resource) ?? [];
  }

  forgetChangesOf(resource: Resource): void {
    this.made.delete(resource);
  }

  /** Lists a resource that a dry run cannot predict. Its mode is not known either, so no report gets its diff. */
  mayChange(resource: Resource, detail: string, active: ActiveStep): void {
    const change = { what: 'may change', detail, resource, ...outlineOf(resource, this.contextOn(active.host)) };
    const { diff, isWithheld } = unlessFailing(() => this.disclose(change, active)) ?? {};
    this.results.change(resource, change, { noop: true, refresh: false, corrective: false, diff, isWithheld });
  }

  /** A promise only when it is time to let the event loop turn. */
  letEventLoopTurn(now: number): Promise<void> | undefined {
    if (now - this.eventLoopTurnedAt < EVENT_LOOP_EVERY_MS) return undefined;
    this.eventLoopTurnedAt = now;
    return new Promise((resolve) => setImmediate(resolve));
  }

  /** A promise only if the plan waits or has a change, which spares an unchanged run most of its overhead. */
  drive(start: () => Plan | undefined, active: ActiveStep, restarts = 0): Promise<void> | undefined {
    this.services.applier.verdicts?.requireJudged(active.step.resource, this.graph.catalog);
    const plan = start();
    const first = plan?.next();
    if (!plan || !first || (!(first instanceof Promise) && first.done)) return undefined;
    const restart = restarts < MOST_RESTARTS ? () => this.drive(start, active, restarts + 1) : undefined;
    return this.driveOn(plan, first, active, restart);
  }

  private async driveOn(
    plan: Plan,
    first: ReturnType<Plan['next']>,
    active: ActiveStep,
    restart: (() => Promise<void> | undefined) | undefined,
  ): Promise<void> {
    const { stop } = this.services;
    for (let next = await first; !next.done; ) {
      await this.letEventLoopTurn(elapsed());
      if (stop.aborted) throw new Interrupted(`interrupted by ${stop.reason}`);
      const { value } = next;
      const changes = active.allows ? [value].flat().filter((each) => 'what' in each) : [];
      if (changes.length > 0 && !active.allows?.(changes)) return void (await plan.return());
      try {
        await ('waitFor' in value ? value.waitFor() : this.apply(Array.isArray(value) ? value : [value], active));
      } catch (error) {
        if (error instanceof Interrupted) throw error;
        if (error instanceof ChangedMeanwhile && restart) {
          await plan.return();
          return restart();
        }
        next = await plan.throw(error);
        continue;
      }
      next = await plan.next();
    }
  }

  /** The changes in `shared` have one write between them, which the first of them carries. */
  async apply(
    yielded: (Change | Unreported)[],
    active: ActiveStep,
    shared?: Map<Change, Stretch | undefined>,
  ): Promise<void> {
    const { refreshes, causes, applier, writerGuard, stop, isUndo } = this.services;
    const { resource } = active.step;
    const ownerOf = (change: Change | Unreported): Resource => change.resource ?? resource;
    const reported = yielded.filter((each) => 'what' in each);
    if (this.services.forbidsChanges && reported.length > 0 && !(active.host instanceof PredictedHost))
      throw new Failure('it was not changed, because the plan had no change and so nothing was asked', {
        hint: 'run again to see the plan as it is now',
      });
    const circumstances = { catalog: this.graph.catalog, host: active.host, secretFiles: this.services.secretFiles };
    const actions = yielded.flatMap((each) =>
      'what' in each
        ? each.actions.map((action) => ({
            action: keepingPrivate(action, ownerOf(each), circumstances),
            owner: ownerOf(each),
            what: each.what,
            hidden: each.showDiff === false,
          }))
        : each.unreported.map((action) => ({ action, owner: ownerOf(each), what: 'a command', hidden: false })),
    );
    const steps = shared ? [...shared.keys()].map((change) => this.graph.mainStep(ownerOf(change))) : [active.step];
    const required = actions.length > 0 ? steps.flatMap((step) => this.mounts.requiredFor(step)) : [];
    for (const { action } of actions) applier.guard(action, required, active.host);
    if (!(active.host instanceof PredictedHost))
      for (const { action } of actions) await writerGuard.check(action, stop);
    for (const { action, owner, hidden } of actions) this.markSecrets(action, hidden || owner.sensitive.length > 0);
    this.services.secretFiles.save();
    // A write that `keepingPrivate` has replaced holds a secret.
    const planned = new Set(actions.map(({ action }) => action));
    const disclose = (change: Change): Disclosure | undefined =>
      this.disclose(change, active, !change.actions.every((action) => planned.has(action)), shared !== undefined);
    const disclosures = shared ? disclosuresOfParts(reported, shared, disclose) : reported.map(disclose);
    const creations = reported.map((change) => creationIn(change, active.host));

    const repairs = actions.length > 0 && !isUndo ? causes.judge(reported, active) : [];
    const notifying = reported.filter((change) => change.notifies ?? active.notifies);
    const sources = notifying.map((change) => this.graph.mainStep(ownerOf(change)));
    const newlyOwed = refreshes.owe(sources);
    if (actions.length > 0) refreshes.save();
    // A refresh completes a change that is already made.
    const isUrgent = active.refresh === true || actions.some(({ action }) => 'urgent' in action && action.urgent);
    const { requiresRecords, trial } = applier.policy;
    const isWaived = (owner: Resource): boolean => isUrgent || !requiresRecords || (!trial && waivesRecords(owner));
    let touched = false;
    try {
      if (!(active.host instanceof PredictedHost) && !actions.every(({ owner }) => isWaived(owner)))
        refreshes.requireStored(sources);
      for (const { action, owner, what, hidden } of actions) {
        const isSecret = hidden || owner.sensitive.length > 0;
        const origin = { resource: owner.ref, what, isSecret, mayGoUnrecorded: isWaived(owner) };
        // A command that fails may still have changed anything.
        const isCommand = action.kind === 'run' || action.kind === 'delegated';
        if (isCommand) this.onAction(action, owner, active);
        await this.perform(action, owner, origin, active.host);
        if (!isCommand) this.onAction(action, owner, active);
        touched ||= action.kind !== 'remember' && action.kind !== 'check';
      }
    } catch (error) {
      if (wasTakenBack(error) || (!touched && !mayHaveActed(error))) refreshes.withdraw(newlyOwed);
      throw error;
    }

    reported.forEach((change, index) => {
      const owner = ownerOf(change);
      const { refresh = false } = active;
      this.results.change(owner, withCreation(change, creations[index], active.host), {
        noop: active.host instanceof PredictedHost,
        refresh,
        corrective: repairs[index] ?? false,
        ...(isUndo && { undo: true }),
        ...disclosures[index],
      });
      if (owner.provider?.refresh) this.made.set(owner, [...this.changesOf(owner), change]);
    });
    if (!(active.host instanceof PredictedHost)) for (const { verify } of reported) await verify?.();
  }

  /** For the files that claims did not foresee: those behind new links, and copies of secret ones. */
  private markSecrets(action: Action, isSecret: boolean): void {
    const { secretFiles } = this.services;
    if (action.kind !== 'write') return;
    if (isSecret && !secretFiles.has(action.path)) secretFiles.mark(action.path);
    if ('file' in action.content) secretFiles.markCopy(action.content.file, action.path, false);
  }

  private contextOn(host: ChangeableHost): ReadContext {
    return { catalog: this.graph.catalog, host, settings: this.settings };
  }

  private disclose(
    change: Change,
    { step, host, hidesDiffs }: ActiveStep,
    isSecret = false,
    isShared = false,
  ): Disclosure | undefined {
    const { showDiff, reportsToServer, reporter, isUndo } = this.services;
    const hasChecksums = reportsToServer && change.what === 'content';
    if (!(showDiff || hasChecksums) || change.showDiff === undefined) return undefined;
    const write = change.actions.findLast(({ kind }) => kind === 'write');
    if (write?.kind !== 'write') return undefined;
    const { catalog } = this.graph;
    const writer = change.resource ?? step.resource;
    if (isSecret || !change.showDiff || hidesDiffs || this.isSecret(write, host))
      return showDiff ? WITHHELD : undefined;
    // An undo's source is the backup store.
    const isPrivate = showDiff && !isUndo && copiesPrivateFile(write, writer, this.contextOn(host));
    const shown = isPrivate ? WITHHELD : showDiff ? disclosureOf(write, change.excerpt, host.files, isShared) : {};
    if (!reportsToServer) return shown;
    const checksums = hasChecksums ? checksumsOf(write, host.files, reporter) : undefined;
    const isOpen = shown.diff !== undefined && isPublic(write, writer, catalog, host);
    return { ...shown, forServer: { ...checksums, isPublic: isOpen } };
  }

  private isSecret(write: WriteFile, host: ChangeableHost): boolean {
    const { secretFiles, isUndo } = this.services;
    const { catalog } = this.graph;
    if (secretFiles.hasUnderAnyName(write.path, host)) return true;
    // The lines around a change may hold what a function that is still to be called gave last time.
    if (catalog.paths.at(write.path).some(({ resource }) => awaitsValue(resource, catalog))) return true;
    return !isUndo && localSourcesOf(write, host).some((source) => secretFiles.has(source));
  }

  private async perform(action: Action, owner: Resource, origin: Origin, host: ChangeableHost): Promise<void> {
    const warn = (message: string): void => this.results.problem(owner, { severity: 'warning', message });
    const isQuiet =
      action.kind === 'run' && activityListener() && namesSecretFile(action.command, this.services.secretFiles);
    const performed = isQuiet ? { ...action, command: { ...action.command, showsProgress: false } } : action;
    const result = await this.services.applier.perform(performed, host, warn, origin);
    if (action.kind === 'run' && result) action.onOutput?.(outputOf(action.command, result));
    const output = action.kind === 'run' && action.command.showOutput === 'always' && result?.stdout.trimEnd();
    if (output) this.services.reporter.emit({ kind: 'output', resource: owner.ref, output });
  }
}
