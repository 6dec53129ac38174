// A file of repositories by its sections, so that an edit need read only its own.
import { Failure, type HostLines, type LineEdit, type LineFormat, type PlanContext } from '../../src/sdk/index.ts';
import { passwordsOfRepositories } from '../shared/yum-repositories.ts';
import { HEADING, RepoFile } from './repo-file.ts';

/** A heading and all up to the next. */
interface Block {
  name: string | undefined;
  /** Counted from its first line. */
  unreadable: number | undefined;
  hasPassword: boolean;
}

export const holdsPassword = (text: string): boolean => passwordsOfRepositories(text).length > 0;

const blocks: LineFormat<Block> = {
  parse(lines) {
    const text = lines.join('');
    const { names, unreadable } = new RepoFile(text);
    return [{ name: names[0], unreadable, hasPassword: holdsPassword(text), lineNumbers: [0, lines.length - 1] }];
  },
  keysOf: ({ name, unreadable, hasPassword }) =>
    [name !== undefined && `[${name}]`, unreadable && 'unreadable', hasPassword && 'password'].flatMap(
      (key) => key || [],
    ),
  continues: (line) => !HEADING.test(line),
};

export function namesIn(file: HostLines): string[] {
  return [...new Set(file.indexedBy(blocks).entries.flatMap(({ name }) => name ?? []))];
}

export function requireReadable(file: HostLines): void {
  const [{ unreadable, lineNumbers: [start = 0] = [] } = {}] = file.indexedBy(blocks).find('unreadable');
  if (unreadable)
    throw new Failure(`dnf cannot read ${file.real}: line ${start + unreadable} is no heading, setting or comment`);
}

export function isQuotable(file: HostLines, { host, isSecret }: PlanContext): boolean {
  if (file.indexedBy(blocks).roughCount('password') > 0 || isSecret(file.real)) return false;
  return !host.cached(file, () => isSecret(file.real, file.lines.join('')));
}

/** The lines that have a repository, or else the last one. `edit` puts back what has been made of them. */
export function partFor(name: string, file: HostLines): { part: RepoFile; edit(): LineEdit } {
  const { lines } = file;
  const numbers = file
    .indexedBy(blocks)
    .find(`[${name}]`)
    .flatMap(({ lineNumbers }) => lineNumbers);
  const [first = Math.max(lines.length - 1, 0), last = first] = [numbers[0], numbers.at(-1)];
  const own = lines.slice(first, last + 1);
  const part = new RepoFile(own.join(''), lines[0]);
  return { part, edit: () => new Map(own.map((_, index) => [first + index, ''])).set(first, part.toString()) };
}
