import type { Plan, Provider } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { isDue, PERIODS, type Times } from './times.ts';

const TIME = '0?([01]?\\d|2[0-3])(:[0-5]?\\d){0,2}';

const parameters = {
  name: p.text('What the `schedule` parameter of other resources calls it; by default the title.'),
  range: p.list(p.matching('two times of day, such as `22:00 - 4:30`', new RegExp(`^ *${TIME} *- *${TIME} *$`)))(
    'The local times between which resources may be applied.',
  ),
  weekday: p.list(
    p.matching(
      'a day of the week, or 0 (Sunday) to 6',
      /^([0-6]|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)$/i,
    ),
  )('The days on which they may be applied. A range that crosses midnight counts for the day on which it starts.'),
  period: p.choice(PERIODS)('How often they may be applied. Default: on every run.'),
  periodmatch: p.choice(['distance', 'number'])(
    '`distance`, the default, waits for a whole period to pass. `number` waits for the next hour, day, week or month of the calendar.',
  ),
  repeat: p.integer(1)('How many times in each period, with `distance`. Default: 1.'),
};

type Params = p.ParamsOf<typeof parameters>;

/** Every catalog has these without declaring them. */
const BUILT_IN = new Map<string, Times>([
  ['puppet', { period: 'hourly', repeat: 2 }],
  ...PERIODS.map((period): [string, Times] => [period, { period }]),
]);

export const schedule: Provider<Params> = {
  type: 'Schedule',
  summary: 'Says when the resources that name it in their `schedule` parameter may be applied.',
  parameters,
  isNeededEarly: () => true,

  validation: {
    check: ({ params: { repeat = 1, periodmatch } }) =>
      repeat !== 1 && periodmatch === 'number'
        ? [{ message: "'repeat' must be 1 unless 'periodmatch' is distance", parameter: 'repeat' }]
        : [],
  },

  *plan(): Plan {},

  findSchedule(name, catalog) {
    const declared = catalog.find<Params>('Schedule', name);
    if (declared?.unsupported) return () => false;
    const times = declared?.params ?? BUILT_IN.get(name);
    return times && ((lastApplied, now) => isDue(times, lastApplied, now));
  },
};
