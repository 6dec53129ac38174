// A file of dnf's repositories. An edit leaves every line that it is not about as it was.
import { endedLike, joinLines, splitLines } from '../../src/sdk/index.ts';

export interface Setting {
  key: string;
  /** Its lines, without the space around them. */
  value: string;
  start: number;
  end: number;
}

export interface Section {
  name: string;
  start: number;
  /** After its last setting. The comments that follow may be about the next section. */
  end: number;
  settings: Setting[];
}

export function normalizeValue(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, '\n');
}

export const HEADING = /^\s*\[([^\]]+)\]\s*([#;]|$)/;

interface Parsed {
  sections: Section[];
  /** The number of the first line that dnf cannot read, which makes it pass over the whole file. */
  unreadable?: number;
}

function parseRepoFile(lines: string[]): Parsed {
  const parsed: Parsed = { sections: [] };
  let open: Setting | undefined;
  lines.forEach((text, start) => {
    const line = start === 0 ? text.replace(/^\uFEFF/, '') : text;
    const section = parsed.sections.at(-1);
    const end = start + 1;
    if (line === '\n') open = undefined;
    if (line.trim() === '') return;
    const name = HEADING.exec(line)?.[1];
    const [, key, value = ''] = /^([^\s#;=[][^=]*)=(.*)/s.exec(line) ?? [];
    if (name !== undefined) {
      open = undefined;
      parsed.sections.push({ name, start, end, settings: [] });
    } else if (/^[#;]/.test(line)) open = undefined;
    else if (section && key !== undefined) {
      open = { key: key.trimEnd(), value: value.trim(), start, end };
      section.settings.push(open);
      section.end = end;
    } else if (section && open && /^\s+[^\s[]/.test(line)) {
      Object.assign(open, { value: normalizeValue(`${open.value}\n${line}`), end });
      section.end = end;
    } else parsed.unreadable ??= end;
  });
  return parsed;
}

export class RepoFile {
  unreadable: Parsed['unreadable'];
  private lines: string[] = [];
  private sections: Section[] = [];

  /** For a part of a file, `top` is that file's first line, whose ending new lines get. */
  constructor(
    text: string,
    private readonly top?: string,
  ) {
    this.splice(0, 0, text);
  }

  toString(): string {
    return joinLines(this.lines);
  }

  get names(): string[] {
    return [...new Set(this.sections.map(({ name }) => name))].filter((name) => name !== 'main');
  }

  /** dnf joins the sections of one name, and takes the last of a setting that is repeated. */
  settingsOf(name: string): Map<string, string> {
    return new Map(this.named(name).flatMap(({ settings }) => settings.map(({ key, value }) => [key, value] as const)));
  }

  add(name: string): void {
    const gap = this.lines.at(-1)?.trim() ? this.line('') : '';
    this.splice(this.lines.length, this.lines.length, gap + this.line(`[${name}]`));
  }

  remove(name: string): void {
    for (const { start, end } of this.named(name).reverse()) {
      const gap = this.lines.slice(end).findIndex((line) => line.trim() !== '');
      const isSetApart = !this.lines[start - 1]?.trim();
      this.splice(start, !isSetApart ? end : gap < 0 ? this.lines.length : end + gap, '');
    }
  }

  /** Undefined removes the setting. */
  set(name: string, key: string, value: string | undefined): void {
    const sections = this.named(name);
    const existing = sections.flatMap(({ settings }) => settings.filter((each) => each.key === key));
    // Indented, the further lines cannot be taken for settings of their own.
    const written = (lead: string): string =>
      value === undefined
        ? ''
        : (lead + value.replaceAll('\n', '\n  '))
            .split('\n')
            .map((each) => this.line(each))
            .join('');
    for (const { start, end } of existing.reverse())
      this.splice(start, end, written(/^[^=]*=[ \t]*/.exec(this.lines[start] ?? '')?.[0] ?? ''));
    const last = sections.at(-1);
    if (existing.length === 0 && last) this.splice(last.end, last.end, written(`${key}=`));
  }

  private named(name: string): Section[] {
    return this.sections.filter((section) => section.name === name);
  }

  private line(text: string): string {
    return endedLike(this.top ?? this.lines[0] ?? '', text);
  }

  private splice(start: number, end: number, text: string): void {
    this.lines = [...this.lines.slice(0, start), ...splitLines(text), ...this.lines.slice(end)];
    ({ sections: this.sections, unreadable: this.unreadable } = parseRepoFile(this.lines));
  }
}
