// When a schedule lets a resource be applied. All times are local.

export const PERIODS = ['hourly', 'daily', 'weekly', 'monthly', 'never'] as const;
export const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

const SECONDS = { hourly: 3600, daily: 86_400, weekly: 7 * 86_400, monthly: 30 * 86_400 };

export interface Times {
  range?: string[];
  weekday?: string[];
  period?: (typeof PERIODS)[number];
  periodmatch?: 'number' | 'distance';
  repeat?: number;
}

export function isDue(times: Times, lastApplied: Date | undefined, now: Date): boolean {
  return isInWindow(times, now) && hasPeriodPassed(times, lastApplied, now);
}

function secondsOf(time: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map(Number);
  return hours * 3600 + minutes * 60 + seconds;
}

function isInWindow({ range, weekday }: Times, now: Date): boolean {
  const days = weekday?.map((day) =>
    /^\d$/.test(day) ? Number(day) : WEEKDAYS.indexOf(day.slice(0, 3).toLowerCase()),
  );
  const allows = (day: number): boolean => days?.includes(day) ?? true;
  if (!range) return allows(now.getDay());
  const time = now.getHours() * 3600 + now.getMinutes() * 60 + now.getSeconds();
  return range.some((each) => {
    const [start = 0, end = 0] = each.split('-').map(secondsOf);
    if (start < end) return time >= start && time <= end && allows(now.getDay());
    // A range that crosses midnight belongs to the day on which it starts.
    return time >= start ? allows(now.getDay()) : time <= end && allows((now.getDay() + 6) % 7);
  });
}

function hasPeriodPassed(
  { period, periodmatch, repeat = 1 }: Times,
  lastApplied: Date | undefined,
  now: Date,
): boolean {
  if (period === 'never') return false;
  // A time in the future was recorded under a wrong clock, and must not hold the resource back until then.
  if (!period || !lastApplied || lastApplied > now) return true;
  if (periodmatch === 'number') return startOf(period, lastApplied) !== startOf(period, now);
  return now.getTime() - lastApplied.getTime() >= (SECONDS[period] * 1000) / repeat;
}

function startOf(period: keyof typeof SECONDS, time: Date): number {
  const day = period === 'monthly' ? 1 : time.getDate() - (period === 'weekly' ? time.getDay() : 0);
  return new Date(time.getFullYear(), time.getMonth(), day, period === 'hourly' ? time.getHours() : 0).getTime();
}
