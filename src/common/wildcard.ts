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

/** The directory above a path's first wildcard, or the path itself if it has none. */
export function aboveWildcard(pattern: string): string {
  return pattern.replace(/\/[^/]*[*?[].*/s, '') || '/';
}

/** An fnmatch(3) pattern, matched against names in memory: a dry run's files are not on disk to be globbed. */
export function wildcardToRegExp(pattern: string): RegExp {
  const pieces = [''];
  for (const [token, escaped, negated, members] of pattern.matchAll(TOKEN)) {
    if (token.startsWith('*')) pieces.push('');
    else if (members) pieces[pieces.length - 1] += `[${negated ? '^' : ''}${classBody(members)}]`;
    else pieces[pieces.length - 1] += token === '?' ? '[^/]' : escapeRegExp(escaped ?? token);
  }
  try {
    return new RegExp(`^${joinedByStars(pieces, '[^/]')}$`, 'su');
  } catch {
    // A backwards range such as [z-a] matches nothing.
    return /(?!)/;
  }
}

/**
 * The source of a regular expression with any run of `character` between the pieces. A piece between two stars takes
 * its first match and is never tried again, or the time would grow as a power of the number of stars.
 */
export function joinedByStars(pieces: string[], character: string): string {
  return pieces
    .map((piece, index) => {
      if (index === 0) return piece;
      return index === pieces.length - 1 ? `${character}*${piece}` : `(?=(${character}*?${piece}))(?:\\${index})`;
    })
    .join('');
}

function classBody(members: string): string {
  return members.replace(/\[:(\w+):\]|[\\[\]]/g, (found, name?: string) =>
    name ? (POSIX_CLASSES[name] ?? '') : `\\${found}`,
  );
}

/** Tells whether a name matches one of these shell patterns, which may have braces. */
export function ignoring(patterns: readonly string[] = []): (name: string) => boolean {
  const ignored = patterns.flatMap(expandBraces).map(wildcardToRegExp);
  return (name) => ignored.some((pattern) => pattern.test(name));
}

function expandBraces(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
  return choices === undefined
    ? [pattern]
    : choices.split(',').flatMap((choice) => expandBraces(`${before}${choice}${after}`));
}
