// cron cuts a command at its first unescaped `%`, and gives it the rest as input. That is seldom what was meant.

const BEFORE_THE_CUT = /^(?:\\.|[^%\\])*(?=%)/s;
const CLOSERS: Record<string, string> = { "'": "'", '"': '"', '`': '`', '(': ')', '$(': ')', '${': '}' };

/** What is before the `%` and what follows it, where the `%` belongs to the command itself. */
const OWN_USES: [RegExp, RegExp][] = [
  [/\bdate\s[^|;&]*\+(?:\S|\\ )*$/, /^/],
  [
    /(?:\bprintf|--format|--write-out|\b(?:stat|find|time|curl)\s[^|;&]*-[a-z]+)[\s=]+\S*$|--(?:format|pretty)=\S*$/,
    /^\S/,
  ],
  [/:\/\/\S*$/, /^[\da-f]{2}/i],
  // A percentage, or a format that an option is left without.
  [/[\s=,:]\d+$/, /^($|[\s,;:]|FREE|VG)/],
  [/\s--?[\w-]+=$/, /^/],
];

/** The innermost quote or bracket that a shell would find open at the end. Null if the text ends in a comment. */
function leftOpen(text: string): string | null | undefined {
  const open: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const inside = open.at(-1);
    const char = text.charAt(at);
    const token = char === '$' && inside !== "'" && /[({]/.test(text.charAt(at + 1)) ? char + text.charAt(++at) : char;
    if (inside && token === CLOSERS[inside]) open.pop();
    else if (inside === "'") continue;
    else if (token === '\\') at++;
    else if (token === '#' && !inside && /^\s?$/.test(text.charAt(at - 1))) return null;
    else if (token in CLOSERS && !(inside === '"' && /^['(]/.test(token))) open.push(token);
  }
  return open.at(-1);
}

export const isCut = (command: string): boolean => BEFORE_THE_CUT.test(command);

/** Why cutting the command at its `%` plainly cannot be meant. It quotes nothing, since a command may be secret. */
export function faultOfPercent(command: string): string | undefined {
  const before = BEFORE_THE_CUT.exec(command)?.[0];
  const open = before === undefined ? null : leftOpen(before);
  if (before === undefined || open === null) return undefined;
  const cut = "cron cuts its command at the first '%'";
  if (open) return `${cut}, which leaves a ${open} unclosed`;
  const after = command.slice(before.length + 1);
  const isOwn = OWN_USES.some(([head, tail]) => head.test(before) && tail.test(after));
  return isOwn || before.trim() === '' ? `${cut}, in the middle of an argument` : undefined;
}
