import * as p from '../../src/sdk/parameters.ts';

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };
const BYTES: Record<string, number> = { b: 1, k: 1024, m: 1024 ** 2, g: 1024 ** 3, t: 1024 ** 4 };

export const parameters = {
  path: p.absolutePath('By default the title.'),
  recurse: p.either(
    p.choice(['true', 'false'], { inf: 'true' }),
    p.integer(0),
  )('How many levels beneath the path to look; `true` for all. Default: only the path itself.'),
  matches: p.list(p.text)('Remove only what has one of these names, as shell patterns. It needs `recurse`.'),
  age: p.matching(
    'a number with s, m (minutes), h, d or w',
    /^\d+([smhdw]\w*)?$/i,
  )('Remove what is at least this old. A bare number is days.'),
  size: p.matching(
    'a number with b, k, m, g or t',
    /^\d+([bkmgt]\w*)?$/i,
  )('Remove what is at least this large, whatever its age. A bare number is KiB.'),
  type: p.choice(['atime', 'mtime', 'ctime'])('The time that `age` goes by. Default: `atime`.'),
  rmdirs: p.boolean('Remove directories too, the path itself included, if they qualify and are left empty.'),
  backup: p.either(p.boolean, p.text)('`false` keeps no copies. Default: a copy of each file in the backup store.'),
  max_files: p.ignored,
};

export type Params = p.ParamsOf<typeof parameters>;

/** As in Puppet, only the first letter of the unit counts. */
function amountOf(text: string | undefined, units: Record<string, number>, bare: string): number | undefined {
  const [, count, unit = bare] = /^(\d+)(\D)?/.exec(text ?? '') ?? [];
  return count === undefined ? undefined : Number(count) * (units[unit.toLowerCase()] ?? 1);
}

export const secondsOf = ({ age }: Params): number | undefined => amountOf(age, SECONDS, 'd');
export const bytesOf = ({ size }: Params): number | undefined => amountOf(size, BYTES, 'k');

export function depthOf({ recurse = 'false' }: Params): number {
  return typeof recurse === 'number' ? recurse : recurse === 'true' ? Infinity : 0;
}
