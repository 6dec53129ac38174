import { expect, test } from 'vitest';
import { isDue } from '../../../providers/schedule/times.ts';

/** A local time in March 2024, whose 2nd and 9th are Saturdays. */
const at = (text) => (text ? new Date(`2024-03-${text.replace(' ', 'T')}`) : undefined);
const night = { range: ['22:00 - 4:00'], weekday: ['Saturday'] };

test.for([
  [night, '', '02 23:00', true],
  [night, '', '03 02:00', true],
  [night, '', '02 02:00', false],
  [night, '', '02 12:00', false],
  [{ range: ['1 - 2', '13:30 - 14'] }, '', '02 14:00', true],
  [{ range: ['1 - 2', '13:30 - 14'] }, '', '02 14:00:01', false],
  [{ weekday: ['0', 'mon'] }, '', '04 09:00', true],
  [{ weekday: ['0', 'mon'] }, '', '05 09:00', false],
  [{ period: 'never' }, '', '02 09:00', false],
  [{ period: 'daily' }, '02 09:00', '03 08:59', false],
  [{ period: 'daily' }, '02 09:00', '03 09:00', true],
  [{ period: 'daily' }, '05 09:00', '02 09:00', true],
  [{ period: 'hourly', repeat: 6 }, '02 09:00', '02 09:10', true],
  [{ period: 'daily', periodmatch: 'number' }, '02 23:59', '03 00:01', true],
  [{ period: 'hourly', periodmatch: 'number' }, '02 09:00', '02 09:59', false],
  [{ period: 'hourly', periodmatch: 'number' }, '02 09:00', '03 09:00', true],
  [{ period: 'weekly', periodmatch: 'number' }, '02 09:00', '03 09:00', true],
  [{ period: 'weekly', periodmatch: 'number' }, '03 09:00', '09 09:00', false],
  [{ period: 'monthly', periodmatch: 'number' }, '01 00:00', '30 09:00', false],
])('%j, last applied on "%s", on "%s": due is %s', ([times, last, now, due]) => {
  expect(isDue(times, at(last), at(now))).toBe(due);
});
