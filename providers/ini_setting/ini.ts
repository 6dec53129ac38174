// Edits one setting of an INI file the way Puppet's inifile module does, and nothing else in it.
import {
  endedLike,
  escapeRegExp,
  Failure,
  getOrCompute,
  insertion,
  type LineEdit,
  type LineFile,
  type LineFormat,
  type LineIndex,
  withoutEnding,
} from '../../src/sdk/index.ts';

export interface Dialect {
  separator: string;
  prefix: string;
  suffix: string;
  indentCharacter: string;
  indentWidth: number | undefined;
}

interface Line {
  text: string;
  section: string;
}

interface Occurrence {
  index: number;
  text: string;
  /** The text up to the value. */
  lead: string;
}

/** How the lines of one dialect are read. They are indexed by section, and within it by name and by indentation. */
class Syntax implements LineFormat<Line> {
  private readonly symbol: string;
  /** What follows a name, up to its value. */
  private readonly between: RegExp;

  constructor(private readonly dialect: Dialect) {
    const { separator } = dialect;
    this.symbol = separator.trim();
    const symbol = escapeRegExp(this.symbol);
    this.between = new RegExp(symbol ? `^\\s*${symbol}[ \\t]*` : separator ? '^[ \\t]+' : '^(?![\\w.-])[ \\t]*');
  }

  parse([text = '']: string[], section: string): (Line & { lineNumbers: number[] })[] {
    return [{ text, section, lineNumbers: [0] }];
  }

  keysOf({ text, section }: Line): string[] {
    if (this.opens(text) !== undefined) return [`header\n${section}`];
    const named = this.keyOf(section, text);
    return this.isSetting(text) ? [named, `settings\n${section}`, `indent ${text.search(/\S/)}\n${section}`] : [named];
  }

  /** The same for a name and for each line that may set it, commented out or not. */
  keyOf(section: string, text: string): string {
    const body = text.replace(/^[\s#;]+/, '');
    const end = this.symbol ? body.indexOf(this.symbol.charAt(0)) : body.search(/[^\w.-]/);
    return `name ${(end < 0 ? body : body.slice(0, end)).trimEnd()}\n${section}`;
  }

  opens(text: string): string | undefined {
    const { prefix, suffix } = this.dialect;
    const line = text.trim();
    const fits =
      line !== '' &&
      prefix + suffix !== '' &&
      line.startsWith(prefix) &&
      line.endsWith(suffix) &&
      line.length >= prefix.length + suffix.length;
    return fits ? line.slice(prefix.length, line.length - suffix.length) : undefined;
  }

  /** For a line that is no header. */
  isSetting(text: string): boolean {
    const body = withoutEnding(text).trimStart();
    return /^[^#;]/.test(body) && (this.symbol === '' ? /[ \t]/.test(body) : body.includes(this.symbol, 1));
  }

  /** Undefined unless the line sets this name. */
  leadOf(text: string, name: string, commented: boolean): string | undefined {
    const start = (commented ? /^\s*[#;]+\s*/ : /^\s*/).exec(text)?.[0];
    if (start === undefined || !text.startsWith(name, start.length)) return undefined;
    const rest = this.between.exec(withoutEnding(text).slice(start.length + name.length))?.[0];
    return rest === undefined ? undefined : start + name + rest;
  }
}

const syntaxes = new Map<string, Syntax>();

export class IniFile {
  private readonly syntax: Syntax;
  private readonly index: LineIndex<Line>;
  private readonly lines: readonly string[];

  constructor(
    file: LineFile,
    private readonly dialect: Dialect,
  ) {
    const { separator, prefix, suffix } = dialect;
    this.syntax = getOrCompute(syntaxes, `${separator}\n${prefix}\n${suffix}`, () => new Syntax(dialect));
    this.index = file.indexedBy(this.syntax);
    this.lines = file.lines;
  }

  hasSection(section: string): boolean {
    return section === '' || this.index.roughCount(`header\n${section}`) > 0;
  }

  /** One for each time the setting occurs. */
  values(section: string, name: string): string[] {
    return this.occurrences(section, name).map(({ text, lead }) => text.slice(lead.length).trim());
  }

  /** Of a setting that is repeated, the last counts. */
  holds(section: string, name: string, value: string): boolean {
    const last = this.occurrences(section, name).at(-1);
    if (!last) return false;
    const [first = '', ...further] = value.split(/\r?\n/);
    const beneath = this.continuationOf(last, further).map((at) => withoutEnding(this.lines[at] ?? ''));
    return last.text.slice(last.lead.length).trim() === first.trim() && beneath.join('\n') === further.join('\n');
  }

  /** `body` has its ending. */
  adding(section: string, body = ''): LineEdit {
    const { prefix, suffix } = this.dialect;
    const gap = this.lines.at(-1)?.trim() ? this.ended('') : '';
    return insertion(this.lines, this.lines.length, gap + this.ended(`${prefix}${section}${suffix}`) + body);
  }

  setting(section: string, name: string, value: string): LineEdit {
    const existing = this.occurrences(section, name);
    const further = value.split(/\r?\n/).slice(1);
    if (further.some((line) => this.syntax.opens(line) !== undefined))
      throw new Failure('a line of the value would be read as the start of a section');
    const edit = new Map(existing.map(({ index, text, lead }) => [index, endedLike(text, `${lead}${value}`)]));
    for (const at of existing.flatMap((occurrence) => this.continuationOf(occurrence, further))) edit.set(at, '');
    if (existing.length > 0) return edit;
    const { separator, indentCharacter, indentWidth = this.leastIndentIn(section) } = this.dialect;
    const line = this.ended(`${indentCharacter.repeat(indentWidth)}${name}${separator}${value}`);
    if (!this.hasSection(section)) return this.adding(section, line);
    // Beneath its commented-out example if there is one; otherwise at the section's end, above any blank lines.
    const [example] = this.occurrences(section, name, true);
    return insertion(this.lines, (example?.index ?? this.lastLineOf(section)) + 1, line);
  }

  /** A section that is left with nothing in it goes too. */
  removing(section: string, name: string, value = ''): LineEdit {
    const further = value.split(/\r?\n/).slice(1);
    const going = this.occurrences(section, name).flatMap((each) => [
      each.index,
      ...this.continuationOf(each, further),
    ]);
    const edit = new Map(going.map((at) => [at, '']));
    const [header, ...others] = this.headersOf(section);
    if (header === undefined || others.length > 0) return edit;
    const hasTop = section === '' && this.lines.slice(0, header).some((_, at) => this.stays(at, section, edit));
    let next = header + 1;
    while (edit.has(next)) next++;
    return hasTop || this.stays(next, section, edit) ? edit : edit.set(header, '');
  }

  private stays(at: number, section: string, edit: LineEdit): boolean {
    return at < this.lines.length && !edit.has(at) && this.index.scopeAt(at) === section;
  }

  private headersOf(section: string): number[] {
    return this.index.find(`header\n${section}`).flatMap(({ lineNumbers }) => lineNumbers);
  }

  private leastIndentIn(section: string): number {
    if (this.index.roughCount(`settings\n${section}`) === 0) return 0;
    let width = 0;
    while (this.index.roughCount(`indent ${width}\n${section}`) === 0) width++;
    return width;
  }

  /** The last that is not blank, or -1. Below a section's last header its lines come first, so their end is found by halving. */
  private lastLineOf(section: string): number {
    let [inside, outside] = [this.headersOf(section).at(-1) ?? -1, this.lines.length];
    while (outside - inside > 1) {
      const middle = (inside + outside) >> 1;
      if (this.index.scopeAt(middle) === section) inside = middle;
      else outside = middle;
    }
    while (this.lines[inside]?.trim() === '') inside--;
    return inside;
  }

  private occurrences(section: string, name: string, commented = false): Occurrence[] {
    return this.index.find(this.syntax.keyOf(section, name)).flatMap(({ text, lineNumbers: [index = 0] }) => {
      const lead = this.syntax.leadOf(text, name, commented);
      return lead === undefined ? [] : { index, text, lead };
    });
  }

  /** For a value of several lines: those beneath the setting that are wanted there, or are indented and nothing else. */
  private continuationOf({ index }: Occurrence, wanted: string[]): number[] {
    if (wanted.length === 0) return [];
    const { lines, syntax } = this;
    const belongs = (text: string, expected: string | undefined): boolean =>
      withoutEnding(text) === expected ||
      (/^[ \t]+[^\s#;]/.test(text) && syntax.opens(text) === undefined && !syntax.isSetting(text));
    const beneath: number[] = [];
    for (let at = index + 1; at < lines.length && belongs(lines[at] ?? '', wanted[beneath.length]); at++)
      beneath.push(at);
    return beneath;
  }

  private ended(text: string): string {
    return endedLike(this.lines[0] ?? '', text);
  }
}
