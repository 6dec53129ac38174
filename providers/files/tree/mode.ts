export const NUMERIC_MODE = /^0*[0-7]{1,4}$/;
export const SYMBOLIC_MODE = /^[ugoa]*[-+=][-+=rwxXstugo]*(,[ugoa]*[-+=][-+=rwxXstugo]*)*$/;

const STICKY = 0o1000;
/** For the user, the group and others: where their three bits are, and the bit that `s` stands for. */
const CLASSES = new Map([
  ['u', { shift: 6, special: 0o4000 }],
  ['g', { shift: 3, special: 0o2000 }],
  ['o', { shift: 0, special: STICKY }],
]);
const PERMISSIONS = new Map([
  ['r', 4],
  ['w', 2],
  ['x', 1],
]);

/**
 * The mode that `spec` asks for, as Puppet reads it. A numeric mode makes a directory searchable wherever it is
 * readable. Unlike chmod's, `=` leaves setuid, setgid and sticky alone, and `X` looks at the mode before any change.
 */
export function applyMode(spec: string, current: number, isDirectory: boolean): number {
  if (NUMERIC_MODE.test(spec)) {
    const mode = Number.parseInt(spec, 8);
    return isDirectory ? mode | ((mode & 0o444) >> 2) : mode;
  }
  const searchable = isDirectory || current & 0o111 ? 1 : 0;
  return spec.split(',').reduce((mode, clause) => applyClause(clause, mode, searchable), current);
}

function applyClause(clause: string, before: number, searchable: number): number {
  const who = /^[ugoa]*/.exec(clause)?.[0] || 'a';
  let mode = before;
  for (const { shift, special } of [...new Set(who.replaceAll('a', 'ugo'))].flatMap(
    (name) => CLASSES.get(name) ?? [],
  )) {
    const bitsOf = (letter: string): number => {
      if (letter === 's' || letter === 't') return letter === 's' ? special : STICKY;
      const copied = CLASSES.get(letter);
      return (copied ? (before >> copied.shift) & 7 : (PERMISSIONS.get(letter) ?? searchable)) << shift;
    };
    for (const [, operator, letters = ''] of clause.matchAll(/([-+=])([^-+=]*)/g)) {
      const bits = [...letters].reduce((sum, letter) => sum | bitsOf(letter), 0);
      mode = operator === '-' ? mode & ~bits : (operator === '=' ? mode & ~(7 << shift) : mode) | bits;
    }
  }
  return mode;
}

export function symbolicMode(mode: number): string {
  const clauses = [...CLASSES].map(([who, { shift, special }]) => {
    const letters = [...PERMISSIONS].flatMap(([letter, bit]) => ((mode >> shift) & bit ? letter : []));
    return `${who}=${letters.join('')}${mode & special ? (special === STICKY ? 't' : 's') : ''}`;
  });
  return clauses.join(',');
}
