// The comparisons of a condition: `{ at_least: 4 }` for numbers, and `{ version: { below: 2.0 } }` for versions.
import { compareVersions } from '../../common/versions.ts';

const BOUNDS: Record<string, (order: number) => boolean> = {
  above: (order) => order > 0,
  at_least: (order) => order >= 0,
  at_most: (order) => order <= 0,
  below: (order) => order < 0,
};
export const BOUND_NAMES = Object.keys(BOUNDS);

export type Scale = 'number' | 'version';
const SPELLINGS = { number: /^-?(\d+\.?\d*|\.\d+)$/, version: /^v?\d[\w.+:~-]*$/ };

export function isOn(scale: Scale, value: unknown): boolean {
  return (typeof value === 'string' || typeof value === 'number') && SPELLINGS[scale].test(String(value));
}

/** Negative if `a` is the smaller. The versions 12, 12.0 and v12 are the same. */
function compareOn(scale: Scale, a: unknown, b: unknown): number {
  const [first = '', second = ''] = [a, b].map((each) => String(each).replace(/^v|(\.0+)+$/g, ''));
  return scale === 'number' ? Number(a) - Number(b) : compareVersions(first, second);
}

export function isWithinBound(scale: Scale, actual: unknown, name: string, bound: unknown): boolean {
  const holds = Object.hasOwn(BOUNDS, name) ? BOUNDS[name] : undefined;
  return holds !== undefined && isOn(scale, actual) && isOn(scale, bound) && holds(compareOn(scale, actual, bound));
}
