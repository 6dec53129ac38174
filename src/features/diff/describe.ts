// What may be shown of two values that differ.
import { isMapping } from '../../common/collections.ts';
import { unifiedDiff } from '../../common/unified-diff.ts';
import type { Secrecy } from '../../engine/secrecy.ts';
import type { ParameterDifference } from './differences.ts';
import { isSame, Opaque } from './values.ts';

type Shown = Omit<ParameterDifference, 'name' | 'path'>;

const hasLines = (value: unknown): boolean => typeof value === 'string' && value.includes('\n');
const isText = (value: unknown): value is string | undefined => value === undefined || typeof value === 'string';
const single = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? value[0] : value);

export function describe(old: unknown, wanted: unknown, { shown: redact }: Secrecy): Shown {
  if (old instanceof Opaque || wanted instanceof Opaque) return { note: redact(noteOn(old, wanted)) };
  const [from, to] = [single(old), single(wanted)];
  if (isText(from) && isText(to) && (hasLines(from) || hasLines(to)))
    return { diff: redact(unifiedDiff('', from ?? '', to ?? '').replace(/^--- \n\+\+\+ \n/, '')) };
  const clean = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(clean);
    if (isMapping(value))
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [redact(key), clean(each)]));
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    const text = redact(String(value));
    return text === String(value) ? value : text;
  };
  const shown = { old: clean(old), new: clean(wanted) };
  return isSame(shown.old, shown.new) ? { hidden: true } : shown;
}

function noteOn(old: unknown, wanted: unknown): string {
  const [from, to] = [old, wanted].map((each) => (each instanceof Opaque ? each.description : 'text'));
  if (old === undefined) return `new, ${to}`;
  if (wanted === undefined) return `gone, was ${from}`;
  return from === to ? `changed, ${to}` : `was ${from}, is now ${to}`;
}
