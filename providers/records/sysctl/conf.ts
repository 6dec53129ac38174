// The lines of sysctl.conf and its like.
import {
  endedLike,
  escapeRegExp,
  type PlanContext,
  type SyncPlan,
  splitLines,
  withoutEnding,
} from '../../../src/sdk/index.ts';
import { type RecordFile, recordChange, recordReader, spliceRecords } from '../record-file.ts';
import { dotted, isSameValue, singleSpaced } from './keys.ts';

interface Setting {
  key: string;
  value: string;
  /** The line up to its value. */
  lead: string;
  /** From a line `# KEY: text` just above, which is then part of the record. */
  comment: string;
}

export const readConf = recordReader('sysctl', (text): RecordFile<Setting> => {
  const lines = splitLines(text);
  const entries = lines.flatMap((line, index) => {
    const [, lead = '', key, value = ''] = /^(\s*-?([^\s#;=][^\s=]*)\s*=[ \t]*)(.*)/.exec(line) ?? [];
    if (key === undefined) return [];
    const [, about, comment = ''] = /^\s*[#;]\s*(\S+?):(?:\s+(.*))?$/.exec(lines[index - 1]?.trim() ?? '') ?? [];
    const isOwn = about !== undefined && dotted(about) === dotted(key);
    const lineNumbers = isOwn ? [index - 1, index] : [index];
    return { key: dotted(key), value: value.trim(), lead, comment: isOwn ? comment : '', lineNumbers };
  });
  return { lines, entries };
});

/** A new setting goes beneath a commented-out one, as in the module, or else at the end. */
function withNewRecord(lines: string[], key: string, record: string): string {
  const example = new RegExp(`^\\s*[#;]\\s*${escapeRegExp(key)}\\s*=.*\\r?\\n`);
  const index = lines.findIndex((line) => example.test(line));
  const found = lines[index];
  if (found === undefined) return spliceRecords(lines, [], record);
  return lines.toSpliced(index + 1, 0, endedLike(found, record)).join('');
}

export interface Wanted {
  /** The parameter that gives the value. */
  what: string;
  /** Undefined if the setting is to go. */
  value: string | undefined;
  comment: string | undefined;
}

export function* convergeConf(path: string, key: string, wanted: Wanted, context: PlanContext): SyncPlan {
  const { lines, entries } = readConf(path, context.host);
  const named = entries.filter((entry) => entry.key === key);
  const [first] = named;
  const { value, comment = first?.comment ?? '' } = wanted;
  const wrong = named.find((entry) => value === undefined || !isSameValue(entry.value, value));
  const hasValue = !wrong && (first !== undefined || value === undefined);
  if (hasValue && (value === undefined || first?.comment === comment)) return;

  const above = first?.comment === comment && first.lineNumbers.length > 1 && lines[first.lineNumbers[0] ?? 0];
  const heading = above ? `${withoutEnding(above)}\n` : comment && `# ${key}: ${comment}\n`;
  const record = value === undefined ? undefined : `${heading}${first?.lead ?? `${key} = `}${value}`;
  const text = record && !first ? withNewRecord(lines, key, record) : spliceRecords(lines, named, record);
  const edit = hasValue
    ? { what: 'comment', from: first?.comment || 'none', to: comment || 'none' }
    : { what: wanted.what, from: wrong && singleSpaced(wrong.value), to: value && singleSpaced(value) };
  yield recordChange(path, { ...edit, keepsValues: false, text }, context);
}
