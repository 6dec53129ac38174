// Edits one setting of an INI file the way Puppet's inifile module does, and nothing else in it.
import { endedLike, joinLines, splitLines, withoutEnding } from '../../src/common/lines.ts';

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
  /** For a setting, and for one that is commented out: its name, and the text up to its value. */
  name?: string;
  lead?: string;
  commented?: boolean;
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
      return {
        text: line,
        section,
        isHeader: header !== undefined,
        ...(header === undefined && this.setting(withoutEnding(line))),
      };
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
    return this.occurrences(section, name).map(({ text, lead = '' }) => text.slice(lead.length).trim());
  }

  addSection(section: string): void {
    const { prefix, suffix } = this.dialect;
    if (this.lines.at(-1)?.text.trim()) this.insert(this.lines.length, '', this.lines.at(-1)?.section ?? '');
    this.insert(this.lines.length, `${prefix}${section}${suffix}`, section, true);
  }

  set(section: string, name: string, value: string): void {
    const existing = this.occurrences(section, name);
    for (const line of existing) line.text = endedLike(line.text, `${line.lead}${value}`);
    if (existing.length > 0) return;
    if (!this.hasSection(section)) this.addSection(section);
    const { separator, indentCharacter, indentWidth } = this.dialect;
    const indents = this.lines.flatMap((line) =>
      line.section === section && line.name && !line.commented ? line.text.search(/\S/) : [],
    );
    const indent = indentCharacter.repeat(
      indentWidth ?? (indents.length > 0 ? indents.reduce((a, b) => Math.min(a, b)) : 0),
    );
    // Beneath its commented-out example if there is one; otherwise at the section's end, above any blank lines.
    const example = this.lines.findIndex((line) => line.section === section && line.commented && line.name === name);
    const last = this.lines.findLastIndex((line) => line.section === section && line.text.trim() !== '');
    this.insert((example >= 0 ? example : last) + 1, `${indent}${name}${separator}${value}`, section);
  }

  /** A section that is left with nothing in it goes too. */
  remove(section: string, name: string): void {
    const doomed = this.occurrences(section, name);
    this.lines = this.lines.filter((line) => !doomed.includes(line));
    const [only, ...others] = this.lines.filter((line) => line.section === section);
    if (only?.isHeader && others.length === 0) this.lines = this.lines.filter((line) => line !== only);
  }

  private occurrences(section: string, name: string): Line[] {
    return this.lines.filter((line) => line.section === section && line.name === name && !line.commented);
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

  private setting(line: string): Partial<Line> {
    const [opening = '', marks] = /^\s*([#;]+\s*)?/.exec(line) ?? [];
    const symbol = this.dialect.separator.trim();
    const rest = line.slice(opening.length);
    const at = symbol === '' ? rest.search(/[ \t]/) : rest.indexOf(symbol, 1);
    if (at <= 0) return {};
    const end = at + symbol.length;
    const lead = line.slice(0, opening.length + end + rest.slice(end).search(/[^ \t]|$/));
    return { name: rest.slice(0, at).trimEnd(), lead, commented: marks !== undefined };
  }
}
