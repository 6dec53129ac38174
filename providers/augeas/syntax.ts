// Puppet's spelling of Augeas commands, and augtool's.

type Argument = 'path' | 'text';

const COMMANDS = new Map<string, { name: string; takes: Argument[] }>([
  ['set', { name: 'set', takes: ['path', 'text'] }],
  ['setm', { name: 'setm', takes: ['path', 'text', 'text'] }],
  ['rm', { name: 'rm', takes: ['path'] }],
  ['remove', { name: 'rm', takes: ['path'] }],
  ['clear', { name: 'clear', takes: ['path'] }],
  ['clearm', { name: 'clearm', takes: ['path', 'text'] }],
  ['touch', { name: 'touch', takes: ['path'] }],
  ['mv', { name: 'mv', takes: ['path', 'path'] }],
  ['move', { name: 'mv', takes: ['path', 'path'] }],
  ['rename', { name: 'rename', takes: ['path', 'text'] }],
  ['ins', { name: 'ins', takes: ['text', 'text', 'path'] }],
  ['insert', { name: 'ins', takes: ['text', 'text', 'path'] }],
  ['defvar', { name: 'defvar', takes: ['text', 'path'] }],
  ['defnode', { name: 'defnode', takes: ['text', 'path', 'text'] }],
]);

const MAKING = ['set', 'clear', 'touch', 'defnode'];

export interface Edit {
  /** One line for augtool. */
  line: string;
  /** The path expressions that it evaluates. */
  paths: string[];
  /** The name that it gives to its path. */
  variable?: string;
  /** Whether it makes its node if that is not there. */
  makesNode: boolean;
}

/** Takes words off the front of a command. Throws a SyntaxError that says what is wrong. */
export class Words {
  constructor(
    public rest: string,
    private readonly context: string,
  ) {}

  /** As in Puppet, a quote that is not closed runs to the end. */
  text(): string {
    const [found, double, single, bare] =
      /^\s*(?:"((?:\\.|[^"\\])*)(?:"|$)|'((?:\\.|[^'\\])*)(?:'|$)|([^\s"']\S*))/s.exec(this.rest) ?? [];
    if (found === undefined) throw new SyntaxError('an argument is missing');
    this.rest = this.rest.slice(found.length);
    return double?.replaceAll('\\"', '"') ?? single?.replaceAll("\\'", "'") ?? bare ?? '';
  }

  /** Absolute. Blanks inside brackets or quotes do not end it. */
  path(): string {
    const text = this.rest.trimStart();
    let depth = 0;
    let end = text.length;
    for (const { 0: token, index } of text.matchAll(/\\.|"[^"]*"|'[^']*'|[[\]\s]/gs)) {
      depth += Number(token === '[') - Number(token === ']');
      if (depth > 0 || !/^\s$/.test(token)) continue;
      end = index;
      break;
    }
    if (depth !== 0 || end === 0) throw new SyntaxError('a path is missing, or its brackets do not match');
    this.rest = text.slice(end);
    const path = text
      .slice(0, end)
      .replace(/^(["'])(.*)\1$/s, '$2')
      .replace(/(?<=.)\/$/, '');
    return /^[$/]/.test(path) || this.context === '' ? path : `${this.context.replace(/\/$/, '')}/${path}`;
  }
}

export function quoteText(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

/** Outside brackets, augtool ends a path at a blank and strips quotes. */
export function quotePath(path: string): string {
  let depth = 0;
  return path.replace(/\\[[\]|/=()!,]|[[\]\\\s"']/g, (token) => {
    depth += Number(token === '[') - Number(token === ']');
    if (token.length > 1 || token === '[' || token === ']') return token;
    if (token === '\n') return '\\n';
    return token === '\\' || depth === 0 ? `\\${token}` : token;
  });
}

export function parseEdit(command: string, context: string): Edit {
  const words = new Words(command, context);
  const verb = words.text();
  const known = COMMANDS.get(verb);
  if (!known) throw new SyntaxError(`there is no command '${verb}'`);
  const paths: string[] = [];
  const texts: string[] = [];
  const quoted = known.takes.map((kind) => {
    if (kind === 'text') {
      const text = words.text();
      texts.push(text);
      return quoteText(text);
    }
    const path = words.path();
    paths.push(path);
    return quotePath(path);
  });
  const { name } = known;
  return {
    line: [name, ...quoted].join(' '),
    // Their second argument is relative to each match of the first, as a predicate is.
    paths: name === 'setm' || name === 'clearm' ? [`${paths[0]}[${texts[0]}]`] : paths,
    variable: name.startsWith('def') ? texts[0] : undefined,
    makesNode: MAKING.includes(name),
  };
}
