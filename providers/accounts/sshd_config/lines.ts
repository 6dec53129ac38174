// The edits of one config file. Lines that an edit does not concern stay byte for byte. Pure.
import {
  append,
  endedLike,
  joinLines,
  splitLines,
  unique,
  unlessFailing,
  withoutEnding,
} from '../../../src/sdk/index.ts';
import { parseCriteria, splitDirective } from '../keys/sshd/config.ts';
import { shapeOf } from './keywords.ts';
import { argumentsFor, scopeOf, valuesIn, type Wanted } from './wanted.ts';

export interface Line {
  /** With its ending. */
  raw: string;
  /** Lower-cased. Undefined for a comment, a blank line or one that cannot be read. */
  keyword?: string;
  words: string[];
  /** All that follows the keyword. */
  text: string;
  /** The block that it is in, or that it opens. */
  scope: string;
}

function lineOf(raw: string, scope: string): Line {
  const { keyword, words = [], text = '' } = unlessFailing(() => splitDirective(withoutEnding(raw), '')) ?? {};
  return { raw, keyword, words, text, scope: keyword === 'match' ? scopeOf(parseCriteria(words)) : scope };
}

export function parseLines(text: string): Line[] {
  let scope = '';
  return splitLines(text).map((raw) => {
    const line = lineOf(raw, scope);
    scope = line.scope;
    return line;
  });
}

export function textOf(lines: Line[]): string {
  return joinLines(lines.map(({ raw }) => raw));
}

/** A file's lines by scope, so that an edit need look only at its own. If a scope comes twice, they are kept as one list. */
export class Scopes {
  private constructor(
    private readonly parts: Map<string, Line[]>,
    private readonly isSplit: boolean,
  ) {}

  static of(lines: Line[]): Scopes {
    const parts = new Map<string, Line[]>([['', []]]);
    for (const [index, line] of lines.entries()) {
      if (line.scope !== (lines[index - 1]?.scope ?? '') && parts.has(line.scope))
        return new Scopes(new Map([['', lines]]), false);
      append(parts, line.scope, line);
    }
    return new Scopes(parts, true);
  }

  get all(): Line[] {
    return [...this.parts.values()].flat();
  }

  /** At least the lines of its scope. */
  around({ scope }: Wanted): Line[] {
    return this.parts.get(this.isSplit ? scope : '') ?? [];
  }

  /** `lines` take the place of those `around` it. */
  replace({ scope }: Wanted, lines: Line[]): void {
    const key = this.isSplit ? scope : '';
    if (lines.length === 0 && key !== '') this.parts.delete(key);
    else this.parts.set(key, lines);
  }
}

function isOf({ keyword, scope, subsystem }: Wanted, line: Line): boolean {
  return line.keyword === keyword && line.scope === scope && (subsystem === undefined || line.words[0] === subsystem);
}

export function valuesOf(wanted: Wanted, lines: Line[]): string[] {
  return lines
    .filter((line) => isOf(wanted, line))
    .flatMap(({ text }) => (wanted.subsystem ? text.replace(/^\S+\s*/, '') : valuesIn(wanted.keyword, text)));
}

/** Where a new setting goes, in a block that exists. */
function placeFor({ keyword, scope }: Wanted, lines: Line[]): number {
  const listens = lines.findIndex((line) => line.scope === scope && line.keyword === 'listenaddress');
  if (listens >= 0 && (keyword === 'port' || keyword === 'addressfamily')) return listens;
  const family = lines.findIndex((line) => line.scope === scope && line.keyword === 'addressfamily');
  if (family >= 0 && keyword === 'listenaddress') return family + 1;
  const commented = new RegExp(`^\\s*#\\s*${keyword}(?![a-z.])`, 'i');
  const seeksComment = keyword !== 'subsystem' && !['names', 'commas'].includes(shapeOf(keyword));
  const usual = seeksComment ? lines.findIndex((line) => line.scope === scope && commented.test(line.raw)) : -1;
  if (usual >= 0) return usual + 1;
  // A comment that is not indented is likely to be about the next block.
  const isPart = (line: Line): boolean => scope === '' || line.keyword !== undefined || /^[ \t]+#/.test(line.raw);
  return lines.findLastIndex((line) => line.scope === scope && isPart(line)) + 1;
}

function newLine(text: string, { scope }: Wanted, like: Line | undefined): Line {
  const indent = like?.keyword ? /^[ \t]*/.exec(like.raw)?.[0] : scope && '  ';
  return lineOf(endedLike(like?.raw ?? '', indent + text), scope);
}

function withValues(wanted: Wanted, values: string[], lines: Line[]): Line[] {
  const texts = argumentsFor(wanted, values);
  const own = lines.filter((line) => isOf(wanted, line));
  const last = own.at(-1);
  if (!last) {
    const added = texts.map((text) => newLine(`${wanted.key} ${text}`, wanted, undefined));
    if (wanted.scope === '' || lines.some(({ scope }) => scope === wanted.scope))
      return lines.toSpliced(placeFor(wanted, lines), 0, ...added);
    return [...lines, lineOf(`Match ${wanted.condition}\n`, ''), ...added];
  }
  return lines.flatMap((line) => {
    const index = own.indexOf(line);
    if (index < 0) return line;
    const key = /\w+/.exec(line.raw)?.[0];
    return texts
      .slice(index, line === last ? undefined : index + 1)
      .map((text) => (text === line.text ? line : newLine(`${key} ${text}`, wanted, line)));
  });
}

/** A Match line goes with the last line of its block. */
function without(wanted: Wanted, lines: Line[]): Line[] {
  const kept = lines.filter((line) => !isOf(wanted, line));
  if (kept.length === lines.length) return lines;
  const isEmpty = kept.every(({ scope, keyword, raw }) => scope !== wanted.scope || keyword === 'match' || !raw.trim());
  return isEmpty ? kept.filter(({ scope, keyword }) => scope !== wanted.scope || keyword !== 'match') : kept;
}

/** Only a comment that starts with the setting's name is ours. */
export function commentOf(wanted: Wanted, lines: Line[]): string | undefined {
  const above = lines[lines.findIndex((line) => isOf(wanted, line)) - 1];
  const [, name, comment] = /^\s*#\s*([^\s:]+):(.*)/s.exec(above?.raw ?? '') ?? [];
  return name?.toLowerCase() === (wanted.subsystem ?? wanted.key).toLowerCase() ? comment?.trim() : undefined;
}

function withComment(wanted: Wanted, lines: Line[]): Line[] {
  const found = commentOf(wanted, lines);
  if (wanted.comment === undefined || wanted.comment === (found ?? '')) return lines;
  const at = lines.findIndex((line) => isOf(wanted, line));
  const replaced = found === undefined ? 0 : 1;
  const text = `# ${wanted.subsystem ?? wanted.key}: ${wanted.comment}`;
  return lines.toSpliced(at - replaced, replaced, ...(wanted.comment ? [newLine(text, wanted, lines[at])] : []));
}

/** The very same list if nothing has to change. */
export function edited(wanted: Wanted, lines: Line[]): Line[] {
  if (wanted.isAbsent) return without(wanted, lines);
  const found = valuesOf(wanted, lines);
  const values = wanted.appends ? unique([...found, ...wanted.values]) : wanted.values;
  const holds = wanted.appends
    ? values.every((value) => found.includes(value))
    : values.join('\n') === found.join('\n');
  // Of two such lines only the first would count.
  const isSplit = /words|commas/.test(shapeOf(wanted.keyword)) && lines.filter((line) => isOf(wanted, line)).length > 1;
  return withComment(wanted, holds && !isSplit ? lines : withValues(wanted, values, lines));
}
