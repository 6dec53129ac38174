// The layouts that existing monitoring reads: Puppet's last_run_summary.yaml, and the metrics of
// Vox Pupuli's Prometheus report processor.
import type { RunReport } from './run-report.ts';

type Section = Record<string, number | string | undefined>;

export function sectionsOf(
  report: RunReport,
): Record<'resources' | 'time' | 'changes' | 'events', Record<string, number>> {
  const { totals, status } = report;
  // Checks look only at the failure counts, so a run that never got to its resources shows one there.
  const failed = Math.max(
    totals.failed,
    status === 'refused' || status === 'interrupted' || status === 'failed' ? 1 : 0,
  );
  const byType = Object.entries(report.secondsByType).map(([type, seconds]) => [type.toLowerCase(), seconds] as const);
  const applying = Number(byType.reduce((sum, [, seconds]) => sum + seconds, 0).toFixed(6));
  const retrieval = Number(Math.max(0, report.seconds - applying).toFixed(6));
  const phases = {
    catalog_application: applying,
    config_retrieval: retrieval,
    transaction_evaluation: applying,
    total: report.seconds,
    ...report.server?.seconds,
  };
  return {
    resources: {
      changed: totals.changed,
      corrective_change: totals.corrective,
      failed,
      failed_to_restart: totals.failedToRefresh,
      out_of_sync: totals.outOfSync,
      restarted: totals.refreshed,
      scheduled: 0,
      skipped: totals.skipped,
      total: totals.total,
    },
    time: Object.fromEntries([...byType, ...Object.entries(phases)].sort(([a], [b]) => (a < b ? -1 : 1))),
    changes: { total: totals.changes },
    events: {
      failure: failed,
      ...(totals.noopChanges > 0 && { noop: totals.noopChanges }),
      success: totals.changes,
      total: failed + totals.noopChanges + totals.changes,
    },
  };
}

export function humanised(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1).replaceAll('_', ' ');
}

function finishedEpoch(report: RunReport): number {
  return Math.floor(Date.parse(report.finishedAt) / 1000);
}

/** `asPuppet` is for Puppet's own copy, from which the next run of either agent learns its environment. */
export function summaryYaml(
  report: RunReport,
  asPuppet?: { version: string; initial?: string; converged?: string },
): string {
  const { resources, time, changes, events } = sectionsOf(report);
  const { environment = 'production', version = String(finishedEpoch(report)) } = report.catalog;
  const sections: Record<string, Section> = {
    version: {
      config: /^[1-9]\d{0,14}$/.test(version) ? Number(version) : version,
      puppet: asPuppet?.version ?? report.agentVersion,
    },
    application: {
      run_mode: report.server ? 'agent' : 'user',
      initial_environment: asPuppet ? asPuppet.initial : environment,
      converged_environment: asPuppet ? asPuppet.converged : environment,
    },
    resources,
    time: { ...time, last_run: finishedEpoch(report) },
    changes,
    events,
  };
  // A JSON scalar is a YAML scalar.
  const lines = Object.entries(sections).flatMap(([name, section]) => [
    `${name}:`,
    ...Object.entries(section).map(([key, value]) => `  ${key}: ${JSON.stringify(value ?? null)}`),
  ]);
  return `---\n${lines.join('\n')}\n`;
}

/** The lines that Puppet's `--summarize` prints. */
export function summaryText(report: RunReport, puppet: string): string[] {
  const { resources, time, changes, events } = sectionsOf(report);
  const version = { config: report.catalog.version, puppet };
  const sections = { changes, events, resources, time: { last_run: finishedEpoch(report), ...time }, version };
  const shown = (value: string | number): string | number =>
    typeof value === 'number' && !Number.isInteger(value) ? value.toFixed(2) : value;
  return Object.entries<Section>(sections).flatMap(([name, { total, ...section }]) => [
    `${humanised(name)}:`,
    ...Object.entries({ ...section, total }).flatMap(([key, value]) =>
      value ? `   ${`${humanised(key)}:`.padStart(15)} ${shown(value)}` : [],
    ),
  ]);
}

export function prometheusText(report: RunReport): string {
  const label = (name: string, value: string): string =>
    `${name}="${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  const common = [label('environment', report.catalog.environment ?? 'production'), label('host', report.host)];
  const gauge = (name: string, help: string, samples: [string[], number][]): string[] => [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} gauge`,
    ...samples.map(([labels, value]) => `${name}{${[...labels, ...common].join(',')}} ${value}`),
  ];
  const completed = report.status !== 'refused' && report.status !== 'interrupted';
  const state = completed ? report.status : 'failed';
  const lines = [
    ...gauge('puppet_report', 'When the last run ended, in seconds since 1970', [[[], finishedEpoch(report)]]),
    ...gauge('puppet_transaction_completed', 'Whether the last run got through its catalog', [[[], Number(completed)]]),
    ...gauge(
      'puppet_status',
      'The outcome of the last run',
      ['failed', 'changed', 'unchanged'].map((each) => [[label('state', each)], Number(each === state)]),
    ),
    ...Object.entries(sectionsOf(report)).flatMap(([name, section]) =>
      gauge(
        `puppet_report_${name}`,
        `The ${name} section of the last run's summary`,
        Object.entries(section).map(([key, value]) => [[label('name', humanised(key))], value]),
      ),
    ),
  ];
  return `${lines.join('\n')}\n`;
}
