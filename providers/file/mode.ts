export const NUMERIC_MODE = /^0*[0-7]{3,4}$/;
export const SYMBOLIC_MODE = /^[ugoa]*([-+=]([rwxXst]*|[ugo]))+(,[ugoa]*([-+=]([rwxXst]*|[ugo]))+)*$/;

const WHO: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const PERMISSIONS: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };
const SHIFTS: Record<string, number> = { u: 6, g: 3, o: 0 };

/** The mode that `spec` asks for. As in Puppet, a numeric mode makes a directory searchable wherever it is readable. */
export function applyMode(spec: string, current: number, isDirectory: boolean): number {
  if (NUMERIC_MODE.test(spec)) {
    const mode = Number.parseInt(spec, 8);
    return isDirectory ? mode | ((mode & 0o444) >> 2) : mode;
  }
  let mode = current;
  for (const clause of spec.split(',')) {
    const who = [...(/^[ugoa]*/.exec(clause)?.[0] || 'a')].reduce((mask, letter) => mask | (WHO[letter] ?? 0), 0);
    for (const [, operator, letters = ''] of clause.matchAll(/([-+=])([^-+=]*)/g)) {
      const bits = who & [...letters].reduce((sum, letter) => sum | bitsOf(letter, mode, isDirectory), 0);
      mode = operator === '-' ? mode & ~bits : (operator === '=' ? mode & ~who : mode) | bits;
    }
  }
  return mode;
}

function bitsOf(letter: string, mode: number, isDirectory: boolean): number {
  if (letter === 'X') return isDirectory || mode & 0o111 ? 0o111 : 0;
  const shift = SHIFTS[letter];
  return shift === undefined ? (PERMISSIONS[letter] ?? 0) : ((mode >> shift) & 7) * 0o111;
}

export function formatMode(mode: number): string {
  return mode.toString(8).padStart(4, '0');
}

export function symbolicMode(mode: number): string {
  const lettersFor = (mask: number): string =>
    Object.entries(PERMISSIONS)
      .flatMap(([letter, bits]) => (mode & mask & bits ? letter : []))
      .join('');
  return ['u', 'g', 'o'].map((who) => `${who}=${lettersFor(WHO[who] ?? 0)}`).join(',');
}
