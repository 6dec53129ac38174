import * as p from '../../../src/sdk/parameters.ts';
import { timeField } from './schedule.ts';

const oneLine = p.matching('one line of text', /^[^\0\r\n]*[^\s\0][^\0\r\n]*$/, 'must not be empty or hold a newline');

export const parameters = {
  name: oneLine('Written in a comment above the job, as Puppet writes it; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  command: p.matching(
    'text',
    /^\s*[^\s\0][^\0]*$/,
    'must not be empty or hold a NUL character',
  )(
    'What to run. As in any crontab, an unescaped `%` starts its input, so write `date +\\%F`. A cut that [cannot be meant](../commands/validate.md) fails.',
  ),
  user: p.accountName('Whose crontab. Default: root.'),
  target: p.accountName('The same as `user`.'),
  minute: timeField('minute'),
  hour: timeField('hour'),
  monthday: timeField('monthday'),
  month: timeField('month'),
  weekday: timeField('weekday'),
  special: p.choice(['reboot', 'yearly', 'annually', 'monthly', 'weekly', 'daily', 'midnight', 'hourly', 'absent'])(
    'Instead of the five fields.',
  ),
  environment: p.list(p.matching('NAME=value, or `absent`', /^(absent||([^\0]*\n)?\s*\w+\s*=[^\0]*)$/))(
    'Written above the job; cron applies them to later jobs too.',
  ),
  provider: p.implementation(['crontab'])('The only implementation.'),
};

export type Params = p.ParamsOf<typeof parameters>;

export function userOf({ user, target }: Params): string {
  return user ?? target ?? 'root';
}
