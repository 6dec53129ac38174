import { counted } from '../common/collections.ts';
import type { ChangeEvent, RunEvent, SummaryEvent } from './events.ts';

/** `mode: 0644 -> 0600` */
export function describeChange(event: Pick<ChangeEvent, 'what'> & Partial<ChangeEvent>, aside = ''): string {
  const { what, path, from, to, detail, noop, corrective } = { ...event, ...event.excerpt };
  const values = from !== undefined && to !== undefined ? `${from} -> ${to}` : (to ?? from);
  const properties = Object.entries(event.properties ?? {}).map(([name, value]) => `${name} ${value}`);
  const remarks = [...properties, ...(values && detail ? [detail] : [])].join(', ');
  const text = `${values ?? detail ?? 'changed'}${remarks && ` (${remarks})`}`;
  const marks = `${corrective ? ' (corrective)' : ''}${noop ? ' (noop)' : ''}`;
  return `${path ? `${path} ` : ''}${what}: ${text}${aside}${marks}`;
}

export function describeSummary({ status, noop, seconds, totals }: Omit<SummaryEvent, 'kind'>): string {
  if (status === 'refused') return 'Nothing was applied.';
  const parts = [
    noop ? '' : `${totals.changed} changed`,
    noop || totals.wouldChange > 0 ? `${totals.wouldChange} would change` : '',
    totals.refreshed > 0 ? `${totals.refreshed} refreshed` : '',
    `${totals.failed} failed`,
    totals.skipped > 0 ? `${totals.skipped} skipped` : '',
  ];
  const verb = status === 'interrupted' ? 'Interrupted run of' : noop ? 'Dry run of' : 'Applied';
  const ending = status === 'failed' && totals.failed === 0 ? ', but the run has failed' : '';
  const counts = parts.filter(Boolean).join(', ');
  return `${verb} ${counted(totals.total, 'resource')} in ${seconds.toFixed(2)} s: ${counts}${ending}`;
}

/** The lines before the summary. A real run has both if some of its resources are marked noop. */
export function describeEffects({ totals, rollback }: SummaryEvent): string[] {
  const { created, modified, removed, wouldCreate, wouldModify, wouldRemove } = totals;
  const fate = rollback ? `, and then rolled back${rollback.isComplete ? '' : ' only in part'}` : '';
  return [
    wouldCreate + wouldModify + wouldRemove > 0 &&
      `To create: ${wouldCreate}, to change: ${wouldModify}, to remove: ${wouldRemove}`,
    (created + modified + removed > 0 || fate !== '') &&
      `Created: ${created}, changed: ${modified}, removed: ${removed}${fate}`,
  ].filter((line) => line !== false);
}

/** As an entry of Puppet's log. */
export function wordingOf(event: RunEvent): [level: string, message: string] {
  switch (event.kind) {
    case 'change':
      return [event.level, describeChange(event)];
    case 'problem':
      return [event.severity === 'error' ? 'err' : 'warning', [event.message, event.output].filter(Boolean).join('\n')];
    case 'skip':
      return ['warning', `skipped: ${event.reason}`];
    case 'left':
      return ['notice', event.message];
    case 'output':
      return ['notice', event.output];
    case 'note':
      return [event.isDebug ? 'debug' : event.isImportant ? 'notice' : 'info', event.message];
    case 'summary':
      return ['notice', describeSummary(event)];
  }
}
