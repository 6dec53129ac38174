// The job that a resource wants, and those that it has.
import { recordReader } from '../record-file.ts';
import { type Crontab, crontabFormat, formatJob, type Job, type ListedJob, UNNAMED } from './crontab.ts';
import { FIELD_NAMES, normalField } from './schedule.ts';
import type { Params } from './schema.ts';

export const readCrontab = recordReader(crontabFormat);

/** What the catalog leaves out stays as it is. */
export function wantedJob(name: string, params: Params, current: Job | undefined): Job {
  const { special, environment } = params;
  const timed = FIELD_NAMES.some((field) => params[field]?.some((value) => value !== 'absent'));
  const existing = current?.schedule.length === FIELD_NAMES.length ? current.schedule : [];
  const fields = FIELD_NAMES.map((field, index) => {
    const declared = params[field] && (normalField(field, params[field].join(',') || '*') ?? params[field].join(','));
    const there = existing[index] ?? '*';
    return declared === undefined || declared === normalField(field, there) ? there : declared;
  });
  const keptSpecial = special === undefined && !timed && current?.schedule.length === 1 ? current.schedule : undefined;
  const settings = environment
    ?.flatMap((each) => each.split(/\r?\n/))
    .filter((line) => !/^(absent$|\s*(#|$))/.test(line));
  const kept = current?.environment ?? [];
  return {
    name,
    // As in Puppet, their order alone is no difference.
    environment: !settings || settings.toSorted().join('\n') === kept.toSorted().join('\n') ? kept : settings,
    schedule: special && special !== 'absent' ? [`@${special}`] : (keptSpecial ?? fields),
    command: params.command?.trim() ?? current?.command ?? '',
  };
}

/** The jobs of this name or, failing those, the unnamed ones that it adopts. */
export function jobsOf(name: string, params: Params, { records }: Crontab): ListedJob[] {
  const named = name === UNNAMED ? [] : records.find(name);
  if (named.length > 0 || params.command === undefined) return named;
  const isSame = (job: Job): boolean =>
    formatJob(wantedJob(name, { ...params, environment: undefined }, job)) === formatJob({ ...job, name });
  return records
    .find(UNNAMED)
    .filter(isSame)
    .slice(0, params.ensure === 'absent' ? undefined : 1);
}
