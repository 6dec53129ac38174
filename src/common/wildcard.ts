export const POSIX_CLASSES: Record<string, string> = {
  blank: ' \\t',
  word: '\\w',
  punct: '!-\\/:-@\\[-`{-~',
  graph: '!-~',
  print: ' -~',
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  lower: 'a-z',
  upper: 'A-Z',
  space: '\\s',
  xdigit: '0-9a-fA-F',
};
const TOKEN = /\\(.)|\[([!^]?)(\]?(?:\[:\w+:\]|[^\]])*)\]|\*+|./gsu;

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

export function hasWildcard(pattern: string): boolean {
  return /[*?[]/.test(pattern);
}

/** An fnmatch(3) pattern, matched against names in memory: a dry run's files are not on disk to be globbed. */
export function wildcardToRegExp(pattern: string): RegExp {
  const source = pattern.replace(TOKEN, (token, escaped?: string, negated?: string, members?: string) => {
    if (members) {
      const body = members.replace(/\[:(\w+):\]|[\\[\]]/g, (found, name?: string) =>
        name ? (POSIX_CLASSES[name] ?? '') : `\\${found}`,
      );
      return `[${negated ? '^' : ''}${body}]`;
    }
    if (token.startsWith('*')) return '[^/]*';
    return token === '?' ? '[^/]' : escapeRegExp(escaped ?? token);
  });
  try {
    return new RegExp(`^${source}$`, 'su');
  } catch {
    // A backwards range such as [z-a] matches nothing.
    return /(?!)/;
  }
}
