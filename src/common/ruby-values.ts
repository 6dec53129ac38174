// Data as Ruby holds it, for files and facts that must come out as Puppet's do.
import { ExactNumber } from './exact-numbers.ts';

/** YAML that JSON has no value for, such as a date or `.inf`. It is written back as it was typed. */
export class Verbatim {
  constructor(readonly text: string) {}
}

/** A Map keeps its order even for keys that look like numbers. */
export type RubyValue = null | boolean | string | ExactNumber | Verbatim | RubyValue[] | Map<RubyValue, RubyValue>;

export function rubyInteger(value: bigint): ExactNumber {
  return new ExactNumber(String(value));
}

/** Spelled as by Ruby's `Float#to_s`. */
export function rubyFloat(value: number): ExactNumber | Verbatim {
  if (!Number.isFinite(value)) return new Verbatim(Number.isNaN(value) ? '.nan' : value < 0 ? '-.inf' : '.inf');
  const size = Math.abs(value);
  if (size === 0) return new ExactNumber(Object.is(value, -0) ? '-0.0' : '0.0');
  const hasFraction = !Number.isInteger(value);
  if (size >= 1e-4 && (size < 1e15 || hasFraction)) return new ExactNumber(hasFraction ? String(value) : `${value}.0`);
  return new ExactNumber(
    value
      .toExponential()
      .replace(/^(-?\d)e/, '$1.0e')
      .replace(/(?<=e[-+])\d$/, '0$&'),
  );
}
