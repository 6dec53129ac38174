// The lines of sysctl.conf and its like.
import {
  endedLike,
  type HostLines,
  insertion,
  type LineEdit,
  type LineFormat,
  type PlanContext,
  type SyncPlan,
  withoutEnding,
} from '../../../src/sdk/index.ts';
import { recordChange, recordReader, spliceRecords } from '../record-file.ts';
import { dotted, isSameValue, singleSpaced } from './keys.ts';

interface Setting {
  key: string;
  value: string;
  /** The line up to its value. */
  lead: string;
  /** From a line `# KEY: text` just above, which is then part of the record. */
  comment: string;
}

export const readConf = recordReader<Setting>({
  parse: (lines) =>
    lines.flatMap((line, index) => {
      const [, lead = '', key, value = ''] = /^(\s*-?([^\s#;=][^\s=]*)\s*=[ \t]*)(.*)/.exec(line) ?? [];
      if (key === undefined) return [];
      const [, about, comment = ''] = /^\s*[#;]\s*(\S+?):(?:\s+(.*))?$/.exec(lines[index - 1]?.trim() ?? '') ?? [];
      const isOwn = about !== undefined && dotted(about) === dotted(key);
      const lineNumbers = isOwn ? [index - 1, index] : [index];
      return { key: dotted(key), value: value.trim(), lead, comment: isOwn ? comment : '', lineNumbers };
    }),
  keysOf: ({ key }) => [key],
  continues: (line, above) => isComment(above) && !isComment(line),
});

const isComment = (line: string): boolean => /^\s*[#;]/.test(line);

/** The settings that are commented out. */
const examples: LineFormat<{ key: string }> = {
  parse([line = '']) {
    const key = /^\s*[#;]\s*([^\s=]+)\s*=.*\r?\n/.exec(line)?.[1];
    return key === undefined ? [] : [{ key, lineNumbers: [0] }];
  },
  keysOf: ({ key }) => [key],
};

/** A new setting goes beneath a commented-out one, as in the module, or else at the end. */
function withNewRecord(file: HostLines, key: string, record: string): LineEdit {
  const { lines } = file;
  const at = file.indexedBy(examples).find(key)[0]?.lineNumbers[0];
  if (at === undefined) return spliceRecords(lines, [], record);
  return insertion(lines, at + 1, endedLike(lines[at] ?? '', record));
}

export interface Wanted {
  /** The parameter that gives the value. */
  what: string;
  /** Undefined if the setting is to go. */
  value: string | undefined;
  comment: string | undefined;
}

export function* convergeConf(path: string, key: string, wanted: Wanted, context: PlanContext): SyncPlan {
  const { file, lines, records } = readConf(path, context.host);
  const named = records.find(key);
  const [first] = named;
  const { value, comment = first?.comment ?? '' } = wanted;
  const wrong = named.find((entry) => value === undefined || !isSameValue(entry.value, value));
  const hasValue = !wrong && (first !== undefined || value === undefined);
  if (hasValue && (value === undefined || first?.comment === comment)) return;

  const above = first?.comment === comment && first.lineNumbers.length > 1 && lines[first.lineNumbers[0] ?? 0];
  const heading = above ? `${withoutEnding(above)}\n` : comment && `# ${key}: ${comment}\n`;
  const record = value === undefined ? undefined : `${heading}${first?.lead ?? `${key} = `}${value}`;
  const changed = record && !first ? withNewRecord(file, key, record) : spliceRecords(lines, named, record);
  const edit = hasValue
    ? { what: 'comment', from: first?.comment || 'none', to: comment || 'none' }
    : { what: wanted.what, from: wrong && singleSpaced(wrong.value), to: value && singleSpaced(value) };
  yield recordChange(file, { ...edit, keepsValues: false, lines: changed }, context);
}
