// Edits one setting of an INI file the way Puppet's inifile module does, and nothing else in it.
import { endedLike, escapeRegExp, Failure, joinLines, splitLines, withoutEnding } from '../../src/sdk/index.ts';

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
  isHeader: boolean;
}

interface Occurrence {
  line: Line;
  index: number;
  /** The text up to the value. */
  lead: string;
}

export class IniFile {
  private lines: Line[];

  constructor(
    text: string,
    private readonly dialect: Dialect,
  ) {
    let section = '';
    this.lines = splitLines(text).map((line) => {
      const header = this.headerName(line.trim());
      section = header ?? section;
      return { text: line, section, isHeader: header !== undefined };
    });
  }

  toString(): string {
    return joinLines(this.lines.map(({ text }) => text));
  }

  hasSection(section: string): boolean {
    return section === '' || this.lines.some((line) => line.section === section);
  }

  /** One for each time the setting occurs. */
  values(section: string, name: string): string[] {
    return this.occurrences(section, name).map(({ line, lead }) => line.text.slice(lead.length).trim());
  }

  /** Of a setting that is repeated, the last counts. */
  holds(section: string, name: string, value: string): boolean {
    const last = this.occurrences(section, name).at(-1);
    if (!last) return false;
    const [first = '', ...further] = value.split(/\r?\n/);
    const beneath = this.continuationOf(last, further).map(({ text }) => withoutEnding(text));
    return last.line.text.slice(last.lead.length).trim() === first.trim() && beneath.join('\n') === further.join('\n');
  }

  addSection(section: string): void {
    const { prefix, suffix } = this.dialect;
    if (this.lines.at(-1)?.text.trim()) this.insert(this.lines.length, '', this.lines.at(-1)?.section ?? '');
    this.insert(this.lines.length, `${prefix}${section}${suffix}`, section, true);
  }

  set(section: string, name: string, value: string): void {
    const existing = this.occurrences(section, name);
    const further = value.split(/\r?\n/).slice(1);
    if (further.some((line) => this.headerName(line.trim()) !== undefined))
      throw new Failure('a line of the value would be read as the start of a section');
    this.drop(existing.flatMap((occurrence) => this.continuationOf(occurrence, further)));
    for (const { line, lead } of existing) line.text = endedLike(line.text, `${lead}${value}`);
    if (existing.length > 0) return;
    if (!this.hasSection(section)) this.addSection(section);
    const { separator, indentCharacter, indentWidth } = this.dialect;
    const indents = this.lines.flatMap((line) =>
      line.section === section && this.isSetting(line) ? line.text.search(/\S/) : [],
    );
    const indent = indentCharacter.repeat(
      indentWidth ?? (indents.length > 0 ? indents.reduce((a, b) => Math.min(a, b)) : 0),
    );
    // Beneath its commented-out example if there is one; otherwise at the section's end, above any blank lines.
    const example = this.lines.findIndex(
      (line) => line.section === section && this.leadOf(line, name, true) !== undefined,
    );
    const last = this.lines.findLastIndex((line) => line.section === section && line.text.trim() !== '');
    this.insert((example >= 0 ? example : last) + 1, `${indent}${name}${separator}${value}`, section);
  }

  /** A section that is left with nothing in it goes too. */
  remove(section: string, name: string, value = ''): void {
    const further = value.split(/\r?\n/).slice(1);
    this.drop(this.occurrences(section, name).flatMap((each) => [each.line, ...this.continuationOf(each, further)]));
    const [only, ...others] = this.lines.filter((line) => line.section === section);
    if (only?.isHeader && others.length === 0) this.drop([only]);
  }

  private drop(lines: Line[]): void {
    const dropped = new Set(lines);
    this.lines = this.lines.filter((line) => !dropped.has(line));
  }

  private occurrences(section: string, name: string): Occurrence[] {
    return this.lines.flatMap((line, index) => {
      const lead = line.section === section ? this.leadOf(line, name, false) : undefined;
      return lead === undefined ? [] : { line, index, lead };
    });
  }

  /** For a value of several lines: those beneath the setting that are wanted there, or are indented and nothing else. */
  private continuationOf({ index: at }: Occurrence, wanted: string[]): Line[] {
    if (wanted.length === 0) return [];
    const belongs = (line: Line, index: number): boolean =>
      withoutEnding(line.text) === wanted[index] ||
      (/^[ \t]+[^\s#;]/.test(line.text) && !line.isHeader && !this.isSetting(line));
    const beneath: Line[] = [];
    for (
      let line = this.lines[at + 1];
      line && belongs(line, beneath.length);
      line = this.lines[at + 1 + beneath.length]
    )
      beneath.push(line);
    return beneath;
  }

  private insert(index: number, text: string, section: string, isHeader = false): void {
    this.lines.splice(index, 0, { text: endedLike(this.lines[0]?.text ?? '', text), section, isHeader });
  }

  private headerName(line: string): string | undefined {
    const { prefix, suffix } = this.dialect;
    const fits =
      line !== '' &&
      prefix + suffix !== '' &&
      line.startsWith(prefix) &&
      line.endsWith(suffix) &&
      line.length >= prefix.length + suffix.length;
    return fits ? line.slice(prefix.length, line.length - suffix.length) : undefined;
  }

  private isSetting({ text, isHeader }: Line): boolean {
    const [symbol, body] = [this.dialect.separator.trim(), withoutEnding(text).trimStart()];
    return !isHeader && /^[^#;]/.test(body) && (symbol === '' ? /[ \t]/.test(body) : body.includes(symbol, 1));
  }

  /** Undefined unless the line sets this name. */
  private leadOf({ text, isHeader }: Line, name: string, commented: boolean): string | undefined {
    if (isHeader || !text.includes(name)) return undefined;
    const { separator } = this.dialect;
    const symbol = escapeRegExp(separator.trim());
    const between = symbol ? `\\s*${symbol}[ \\t]*` : separator ? '[ \\t]+' : '(?![\\w.-])[ \\t]*';
    return new RegExp(`^\\s*${commented ? '[#;]+\\s*' : ''}${escapeRegExp(name)}${between}`).exec(
      withoutEnding(text),
    )?.[0];
  }
}
