// Reads fstab as libmount does. Lines that are not edited come back byte for byte.
import { endedLike, joinLines, splitLines } from '../../common/lines.ts';
import { unescapeOctal } from './mountinfo.ts';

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

/** Whether the first must be mounted before the second. */
export type Precedes = (first: FstabEntry, second: FstabEntry) => boolean;

/** The text with `wanted` in place of the lines in `replaced`, of which the first keeps its position if it can. */
export function withEntry(
  lines: readonly FstabLine[],
  replaced: readonly FstabLine[],
  wanted: FstabEntry | undefined,
  precedes: Precedes,
): string {
  const [first] = replaced;
  const others = lines.filter((line) => !replaced.includes(line));
  const position = first
    ? lines.slice(0, lines.indexOf(first)).filter((line) => !replaced.includes(line)).length
    : others.length;
  const result = wanted ? inOrder(others, { text: textFor(wanted, first), entry: wanted }, position, precedes) : others;
  return joinLines(result.map(({ text }) => text));
}

function textFor(wanted: FstabEntry, old: FstabLine | undefined): string {
  if (!old) return `${formatEntry(wanted)}\n`;
  if (old.entry && sameEntry(old.entry, wanted)) return old.text;
  const remark = /^[ \t]*(?:[^ \t]+[ \t]+){5}[^ \t]+([ \t]+[^\r\n]+)/.exec(old.text)?.[1] ?? '';
  return endedLike(old.text, formatEntry(wanted) + remark);
}

/** Puts `own` below what it needs and above what needs it. Other lines move only if there is no such place. */
function inOrder(others: FstabLine[], own: FstabLine, position: number, precedes: Precedes): FstabLine[] {
  const needs = (later: FstabLine, earlier: FstabLine): boolean =>
    !!later.entry && !!earlier.entry && precedes(earlier.entry, later.entry);
  const firstDependent = others.findIndex((line) => needs(line, own));
  const lowest = firstDependent < 0 ? position : Math.min(position, firstDependent);
  const highest = others.findLastIndex((line) => needs(own, line)) + 1;
  if (highest <= lowest) return others.toSpliced(lowest, 0, own);

  const above: FstabLine[] = [];
  const moving = [own];
  for (const line of others.slice(0, highest)) (moving.some((each) => needs(line, each)) ? moving : above).push(line);
  // Mounts that are made from each other have no right order.
  if (moving.slice(1).some((line) => needs(own, line))) return others.toSpliced(position, 0, own);
  return [...above, ...moving, ...others.slice(highest)];
}
