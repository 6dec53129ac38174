import type { ValidationIssue } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';

/** Each unit's spellings, and how many seconds or bytes it is. A bare number has the unit that may be empty. */
type Units = [RegExp, number][];

const SECONDS: Units = [
  [/^s(ec(ond)?s?)?$/i, 1],
  // To systemd and others, a capital M is months.
  [/^m$/, 60],
  [/^min(ute)?s?$/i, 60],
  [/^h((ou)?rs?)?$/i, 3600],
  [/^(d(ays?)?)?$/i, 86_400],
  [/^w((ee)?ks?)?$/i, 604_800],
];
const BYTES: Units = [
  [/^b(ytes?)?$/i, 1],
  [/^(k(i?b?|(ilo|ibi)?bytes?))?$/i, 1024],
  [/^m(i?b?|egs?|(ega|ebi)?bytes?)$/i, 1024 ** 2],
  [/^g(i?b?|igs?|(iga|ibi)?bytes?)$/i, 1024 ** 3],
  [/^t(i?b?|(era|ebi)?bytes?)$/i, 1024 ** 4],
];

export const parameters = {
  path: p.absolutePath('By default the title.'),
  name: p.absolutePath('Another name for `path`.'),
  recurse: p.either(
    p.choice(['true', 'false'], { inf: 'true' }),
    p.integer(0),
  )('How many levels beneath the path to look; `true` for all. Default: only the path itself.'),
  matches: p.list(p.fileName)('Remove only what has one of these names, as shell patterns. It needs `recurse`.'),
  age: p.matching(
    'a number with s, m (minutes), h, d or w',
    /^\d+([smhdw]\w*)?$/i,
  )(
    'Remove what is at least this old. A bare number is days. A unit may be spelt out, as in `2weeks`; one such as `6months` fails the resource.',
  ),
  size: p.matching(
    'a number with b, k, m, g or t',
    /^\d+([bkmgt]\w*)?$/i,
  )('Remove what is at least this large, whatever its age. A bare number is KiB.'),
  type: p.choice(['atime', 'mtime', 'ctime'])('The time that `age` goes by. Default: `atime`.'),
  rmdirs: p.boolean('Remove directories too, the path itself included, if they qualify and are left empty.'),
  backup: p.either(p.boolean, p.text)('`true` keeps a copy of each file in the backup store. Default: false.'),
  max_files: p.ignored,
};

export type Params = p.ParamsOf<typeof parameters>;

/** Undefined if there is none, or its unit is unknown. */
function amountOf(text: string | undefined, units: Units): number | undefined {
  const [, count, unit = ''] = /^(\d+)(.*)$/.exec(text ?? '') ?? [];
  const [, factor] = units.find(([spellings]) => spellings.test(unit)) ?? [];
  return count === undefined || factor === undefined ? undefined : Number(count) * factor;
}

export const secondsOf = ({ age }: Params): number | undefined => amountOf(age, SECONDS);
export const bytesOf = ({ size }: Params): number | undefined => amountOf(size, BYTES);

/** Puppet reads only a unit's first letter, so that `6months` would remove all that is six minutes old. */
export function unclearUnits(params: Params): ValidationIssue[] {
  const measures = [
    { parameter: 'age', units: SECONDS, hint: 'use s, m (minutes), h, d or w; six months are 180d' },
    { parameter: 'size', units: BYTES, hint: 'use b (bytes), k, m, g or t' },
  ] as const;
  return measures
    .filter(
      ({ parameter, units }) => params[parameter] !== undefined && amountOf(params[parameter], units) === undefined,
    )
    .map(({ parameter, hint }) => ({
      message: `'${parameter}' is "${params[parameter]}", whose unit is unclear, so nothing is removed`,
      parameter,
      hint,
      doomed: true,
    }));
}

export function depthOf({ recurse = 'false' }: Params): number {
  return typeof recurse === 'number' ? recurse : recurse === 'true' ? Infinity : 0;
}
