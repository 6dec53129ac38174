// Reads fstab as libmount does. Lines that are not edited come back byte for byte.
import { endedLike, joinLines, splitLines } from '../../src/common/lines.ts';
import { isBeneath, tidyPath } from '../../src/common/paths.ts';
import { unescapeOctal } from '../../src/host/mountinfo.ts';

export interface FstabEntry {
  source: string;
  target: string;
  type: string;
  options: string;
  dump: number;
  pass: number;
}

export interface FstabLine {
  text: string;
  /** Undefined for comments, blank lines and lines that mount(8) would skip. */
  entry?: FstabEntry;
}

const FIELDS = ['source', 'target', 'type', 'options', 'dump', 'pass'] as const;

export function parseFstab(text: string): FstabLine[] {
  return splitLines(text).map((line) => ({ text: line, entry: parseLine(line) }));
}

function parseLine(line: string): FstabEntry | undefined {
  const [source, target, type, options = 'defaults', dump = '0', pass = '0'] = line
    .replace(/\r?\n?$/, '')
    .split(/[ \t]+/)
    .filter(Boolean);
  if (!source || !target || !type || source.startsWith('#') || ![dump, pass].every((field) => /^[-+]?\d+$/.test(field)))
    return undefined;
  return {
    source: unescapeOctal(source),
    target: unescapeOctal(target),
    type: unescapeOctal(type),
    options: unescapeOctal(options),
    dump: Number(dump),
    pass: Number(pass),
  };
}

export function formatEntry(entry: FstabEntry): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return FIELDS.map((field) => String(entry[field]).replace(/[ \t\r\n\\]|^#/g, octal)).join('\t');
}

export function sameEntry(a: FstabEntry, b: FstabEntry): boolean {
  return FIELDS.every((field) => a[field] === b[field]);
}

/**
 * The text with `wanted` in place of the lines in `replaced`, of which the first keeps its position.
 * A new line goes before any that mounts beneath it, since `mount -a` works from the top.
 */
export function withEntry(
  lines: readonly FstabLine[],
  replaced: readonly FstabLine[],
  wanted: FstabEntry | undefined,
): string {
  const [first] = replaced;
  const texts = lines.flatMap((line) => {
    if (!replaced.includes(line)) return line.text;
    if (line !== first || !wanted) return [];
    if (line.entry && sameEntry(line.entry, wanted)) return line.text;
    const remark = /^[ \t]*(?:[^ \t]+[ \t]+){5}[^ \t]+([ \t]+[^\r\n]+)/.exec(line.text)?.[1] ?? '';
    return endedLike(line.text, formatEntry(wanted) + remark);
  });
  if (wanted && !first) {
    const inner = lines.findIndex(({ entry }) => entry && isBeneath(tidyPath(entry.target), tidyPath(wanted.target)));
    texts.splice(inner < 0 ? texts.length : inner, 0, `${formatEntry(wanted)}\n`);
  }
  return joinLines(texts);
}
