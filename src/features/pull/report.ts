// Puppet's report, format 12. The server answers 200 and stores nothing if any part of it lacks its time.
import { getOrCompute, groupBy, type Mapping } from '../../common/collections.ts';
import { Failure, type Location, REDACTED } from '../../common/problem.ts';
import { wordingOf } from '../../report/describe.ts';
import type { ChangeEvent, RunEvent, Sink } from '../../report/events.ts';
import { humanised, sectionsOf } from '../../report/monitoring.ts';
import type { RunReport } from '../../report/run-report.ts';
import { type Client, complaintIn, withQuery } from './client.ts';
import type { Reply } from './connection.ts';

const MOST_LOGS = 20_000;
const MOST_DIFF_CHARACTERS = 8_000_000;

/** What the run knows of a resource, besides its events. */
export interface ReportedResource {
  ref: string;
  type: string;
  title: string;
  tags: string[];
  location: Location;
  /** From the outermost container to the resource itself. */
  containment: string[];
  /** Whether the files beneath it are reported as resources of their own, as Puppet does. */
  isTree: boolean;
  failed: boolean;
  failedToRefresh: boolean;
  skipped: boolean;
}

export interface ReportContents {
  run: RunReport;
  resources: ReportedResource[];
  /** The report's own fields that say who ran which catalog. */
  heading: Mapping;
  /** Whether the run counts as a failure for a reason that is neither a resource nor the use of the cache. */
  isIncomplete: boolean;
  withUnchanged: boolean;
}

type Timed = RunEvent & { time: string };

/** The reporter has taken the secrets out of these events. Excerpts stay out, and so do diffs of private files. */
export class ServerReport implements Sink {
  private readonly events: Timed[] = [];
  private roomForDiffs: number;

  constructor(withDiffs: boolean) {
    this.roomForDiffs = withDiffs ? MOST_DIFF_CHARACTERS : 0;
  }

  write(event: RunEvent): void {
    if (event.kind === 'note') return;
    this.events.push({ ...(event.kind === 'change' ? this.keptOf(event) : event), time: new Date().toISOString() });
  }

  private keptOf(event: ChangeEvent): ChangeEvent {
    const { from = event.from, to = event.to, isPublic } = event.forServer ?? {};
    const diff = isPublic && event.diff && event.diff.length <= this.roomForDiffs ? event.diff : undefined;
    this.roomForDiffs -= diff?.length ?? 0;
    return { ...event, from, to, diff, excerpt: undefined };
  }

  build({ run, resources, heading, isIncomplete, withUnchanged }: ReportContents): Mapping {
    const eventsOf = groupBy(this.events, (event) => ('resource' in event ? event.resource : undefined));
    const statuses = resources.flatMap((resource) =>
      statusesOf(resource, eventsOf.get(resource.ref) ?? [], run.startedAt),
    );
    const count = (state: keyof Status): number => statuses.filter((status) => status[state]).length;
    const outcomes = statuses.flatMap(({ events }) => events.map(({ status }) => status));
    const [failure, noop, success] = ['failure', 'noop', 'success'].map(
      (wanted) => outcomes.filter((each) => each === wanted).length,
    );
    const states = ['changed', 'corrective_change', 'failed', 'failed_to_restart', 'out_of_sync', 'skipped'] as const;
    const sections = {
      resources: {
        total: statuses.length,
        restarted: run.totals.refreshed,
        scheduled: 0,
        ...Object.fromEntries(states.map((state) => [state, count(state)])),
      },
      time: sectionsOf(run).time,
      changes: { total: success },
      events: { total: outcomes.length, failure, success, ...(noop && { noop }) },
    };
    const byRef = new Map(resources.map((resource) => [resource.ref, resource]));
    const summary = { kind: 'summary', ...run, time: run.finishedAt } as const;
    const isWorthSending = (status: Status): boolean =>
      withUnchanged || status.out_of_sync || status.skipped || status.failed;
    return {
      noop: run.noop,
      ...heading,
      report_format: 12,
      time: run.startedAt,
      status: isIncomplete || count('failed') > 0 ? 'failed' : count('changed') > 0 ? 'changed' : 'unchanged',
      transaction_completed: !isIncomplete,
      noop_pending: noop !== 0,
      corrective_change: count('corrective_change') > 0,
      logs: [...mostTelling(this.events), summary].flatMap((event) => logsOf(event, byRef)),
      metrics: Object.fromEntries(
        Object.entries(sections).map(([name, values]) => [
          name,
          {
            name,
            label: humanised(name),
            values: Object.entries(values).map(([key, value]) => [key, humanised(key), value]),
          },
        ]),
      ),
      resource_statuses: Object.fromEntries(statuses.filter(isWorthSending).map((status) => [status.resource, status])),
    };
  }
}

/** A log that is too long drops its changes first, since the resources' statuses have them too. */
function mostTelling(events: Timed[]): Timed[] {
  return (events.length > MOST_LOGS ? events.filter((event) => event.kind !== 'change' || event.diff) : events).slice(
    0,
    MOST_LOGS,
  );
}

function logsOf(event: Timed, byRef: Map<string, ReportedResource>): Mapping[] {
  const resource = 'resource' in event && event.resource ? byRef.get(event.resource) : undefined;
  const location = (event.kind === 'problem' ? event.location : undefined) ?? resource?.location;
  const [level, message] = wordingOf(event);
  const log = {
    level,
    message: 'resource' in event && event.resource && !resource ? `${event.resource}: ${message}` : message,
    source: resource ? `/${resource.containment.join('/')}` : 'Puppet',
    tags: [level, ...(resource?.tags ?? [])],
    time: event.time,
    file: location?.file ?? null,
    line: location?.line ?? null,
  };
  if (event.kind !== 'change' || !event.diff) return [log];
  // Foreman knows a diff by the line break that it starts with.
  return [{ ...log, source: `${log.source}/${event.what}`, message: `\n${event.diff}\n` }, log];
}

type Status = ReturnType<typeof statusOf>;

function statusesOf(resource: ReportedResource, events: Timed[], time: string): Status[] {
  if (events.length === 0) return [statusOf(resource, events, time)];
  const byPath = new Map<string | undefined, Timed[]>([[undefined, []]]);
  for (const event of events)
    getOrCompute(byPath, resource.isTree && event.kind === 'change' ? event.path : undefined, () => []).push(event);
  return [...byPath].map(([path, own]) => {
    if (path === undefined) return statusOf(resource, own, time);
    const ref = `${resource.type}[${path}]`;
    const containment = resource.containment.with(-1, ref);
    return statusOf({ ...resource, ref, title: path, containment, failed: false, skipped: false }, own, time);
  });
}

function statusOf(resource: ReportedResource, happenings: Timed[], startedAt: string) {
  const events = happenings.flatMap((event) => eventOf(event) ?? []);
  const changes = events.filter(({ status }) => status === 'success').length;
  return {
    resource: resource.ref,
    resource_type: resource.type,
    title: resource.title,
    file: resource.location.line === undefined ? null : resource.location.file,
    line: resource.location.line ?? null,
    provider_used: null,
    containment_path: resource.containment,
    tags: resource.tags,
    time: events[0]?.time ?? startedAt,
    evaluation_time: 0,
    failed: resource.failed,
    failed_to_restart: resource.failedToRefresh,
    skipped: resource.skipped,
    changed: changes > 0,
    out_of_sync: events.length > 0,
    change_count: changes,
    out_of_sync_count: events.length,
    corrective_change: events.some((event) => event.corrective_change),
    events,
  };
}

function eventOf(event: Timed) {
  const change = event.kind === 'change' ? event : undefined;
  if (!change && (event.kind !== 'problem' || event.severity !== 'error')) return undefined;
  const property = change?.what.replaceAll(' ', '_') ?? null;
  return {
    status: change ? (change.noop ? 'noop' : 'success') : 'failure',
    name: change ? `${property}_changed` : 'resource_error',
    property,
    previous_value: change?.from ?? null,
    desired_value: change?.to ?? null,
    historical_value: null,
    message: wordingOf(event)[1],
    time: event.time,
    audited: false,
    redacted: [change?.from, change?.to].includes(REDACTED),
    corrective_change: change?.corrective ?? false,
  };
}

export async function sendReport(client: Client, node: string, environment: string, report: Mapping): Promise<void> {
  // A stray byte of a file's name is half a character here, which the server cannot store.
  const text = JSON.stringify(report).replace(/(?<!\\)((?:\\\\)*)\\ud[89a-f][\da-f]{2}/g, '$1\ufffd');
  const send = (to: string): Promise<Reply> =>
    client.lastRequest('reports', {
      method: 'PUT',
      path: withQuery(`/puppet/v3/report/${node}`, { environment: to }),
      accept: 'application/json',
      body: { type: 'application/json', text },
    });
  const first = await send(environment);
  // The server refuses a report for an environment that does not exist, so that failure is reported under production.
  const reply = first.status === 404 && environment !== 'production' ? await send('production') : first;
  if (reply.status !== 200) throw new Failure(complaintIn(reply));
}
