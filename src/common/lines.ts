/** Splits after each LF and keeps it, so that joining the result gives the text back. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Joins lines from `splitLines`, ending an unterminated one only if another follows it. */
export function joinLines(lines: readonly string[]): string {
  return lines.map((line, index) => (index === lines.length - 1 || line.endsWith('\n') ? line : `${line}\n`)).join('');
}

export function withoutEnding(line: string): string {
  return line.replace(/\r?\n$/, '');
}

/** `text`, ended the way `line` is. */
export function endedLike(line: string, text: string): string {
  return text + (line.endsWith('\r\n') ? '\r\n' : '\n');
}

export function hasMoreLinesThan(most: number, bytes: Buffer): boolean {
  if (bytes.length <= most) return false;
  let lines = 0;
  for (let at = 0; at < bytes.length && lines <= most; lines++) at = bytes.indexOf(0x0a, at) + 1 || bytes.length;
  return lines > most;
}
