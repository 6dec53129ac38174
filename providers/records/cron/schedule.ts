import * as v from 'valibot';
import * as p from '../../../src/sdk/parameters.ts';

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const MONTHS = [
  '',
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];

/** In the order of a crontab's fields. */
export const FIELDS = {
  minute: { min: 0, max: 59, names: [] },
  hour: { min: 0, max: 23, names: [] },
  monthday: { min: 1, max: 31, names: [] },
  month: { min: 1, max: 12, names: MONTHS },
  weekday: { min: 0, max: 7, names: WEEKDAYS },
};

export type FieldName = keyof typeof FIELDS;
export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];

/** With numbers for names and no leading zeros. Undefined if cron would refuse it, and with it the whole crontab. */
export function normalField(field: FieldName, text: string): string | undefined {
  const { min, max, names } = FIELDS[field];
  const numberOf = (word: string): number =>
    /^\d+$/.test(word)
      ? Number(word)
      : (names as string[]).findIndex((name) => word.length >= 3 && name.startsWith(word.toLowerCase()));
  const items = (text === 'absent' ? '*' : text).split(',').map((item) => {
    const [, range, step] = /^(\*|\w+(?:-\w+)?)(?:\/(\d+))?$/.exec(item) ?? [];
    const bounds = range === '*' ? [] : (range ?? '').split('-').map(numberOf);
    const valid =
      bounds.every((bound) => bound >= min && bound <= max) &&
      (step === undefined || (Number(step) > 0 && bounds.length !== 1));
    return valid ? `${bounds.join('-') || '*'}${step === undefined ? '' : `/${Number(step)}`}` : undefined;
  });
  return items.includes(undefined) ? undefined : items.join(',');
}

export function restricts(values: string[] | undefined): boolean {
  return values?.some((value) => value !== 'absent' && value !== '*') ?? false;
}

export function timeField(field: FieldName): p.Parameter<string[]> {
  const { min, max, names } = FIELDS[field];
  const takes = `${min}-${max}${names.length > 0 ? ' or a name' : ''}, a range or a step`;
  const schema = v.pipe(
    p.word('').schema,
    // Puppet lets any range or step through. One that cron would reject fails its job alone.
    v.check(
      (text) => normalField(field, text) !== undefined || /^(\*\/\d+|\d+-\d+(\/\d+)?)$/.test(text),
      `must be ${takes}`,
    ),
  );
  return p.list(p.kind(takes, schema))('Left out, it stays as it is; for a new job, `*`.');
}
