// YAML laid out as Ruby's `to_yaml` lays it out. No JavaScript library makes the same choice of quotes and folds.
import { meaningOfPlainYaml, type RubyValue, Verbatim } from '../../../src/sdk/index.ts';

const WIDTH = 80;
const LONGEST_SIMPLE_KEY = 128;
const NEEDS_ESCAPE = /[^\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const CANNOT_BE_PLAIN = /^(---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[-?]( |$))|:( |$)| #| $|\n/;
/** A line that starts with anything but a letter, digit or `_`, and has no double quote after that. */
const STARTS_ODDLY = /(?<![^\n])[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc}][^"\n]*(?![^\n])/u;
const ESCAPES = new Map(
  [...'\0\x07\b\t\n\v\f\r\x1b"\\\x85\u2028\u2029'].map((character, index) => [character, '0abtnvfre"\\NLP'[index]]),
);

type Style = 'plain' | 'single' | 'double' | 'literal';

function styleOf(text: string): Style {
  if (NEEDS_ESCAPE.test(text) || text.includes(' \n')) return 'double';
  if (/\n(?!\n?$)/.test(text)) return text.endsWith(' ') ? 'double' : 'literal';
  if (text === 'y' || text === 'n' || STARTS_ODDLY.test(text)) return 'double';
  const isTakenForText = typeof meaningOfPlainYaml(text) === 'string' && !/^0[0-7]*[89]/.test(text);
  return isTakenForText && !CANNOT_BE_PLAIN.test(text) ? 'plain' : 'single';
}

function escaped(character: string): string {
  if (ESCAPES.has(character)) return `\\${ESCAPES.get(character)}`;
  if (!NEEDS_ESCAPE.test(character)) return character;
  const code = character.codePointAt(0) ?? 0;
  const [letter, digits] = code > 0xffff ? ['U', 8] : code > 0xff ? ['u', 4] : ['x', 2];
  return `\\${letter}${code.toString(16).toUpperCase().padStart(digits, '0')}`;
}

function literal(text: string, margin: string): string {
  const chomping = text.endsWith('\n\n') ? '+' : text.endsWith('\n') ? '' : '-';
  const lines = text.replace(/\n$/, '').split('\n');
  return [`|${/^[ \n]/.test(text) ? 2 : ''}${chomping}`, ...lines.map((line) => line && margin + line)].join('\n');
}

/** `column` is where it starts; a key has none, since it may not be folded. */
function quoted(text: string, margin: string, column = -Infinity): string {
  if (text === '<<') return "!!str '<<'";
  const style = styleOf(text);
  if (style === 'literal') return literal(text, margin);
  const quote = { plain: '', single: "'", double: '"' }[style];
  const characters = [...text];
  let at = column + quote.length;
  const written = characters.map((character, index) => {
    const [before = ' ', after] = [characters[index - 1], characters[index + 1]];
    const mayFold = character === ' ' && before !== ' ' && after !== undefined && (after !== ' ' || style === 'double');
    if (mayFold && at > WIDTH) {
      const start = after === ' ' ? `${margin}\\` : margin;
      at = start.length;
      return `\n${start}`;
    }
    if (style === 'single' && character === '\n') return `\n\n${margin}`;
    const piece = style === 'double' ? escaped(character) : character === quote ? quote + quote : character;
    at += [...piece].length;
    return piece;
  });
  return quote + written.join('') + quote;
}

function scalar(value: RubyValue, margin: string, column?: number): string {
  if (typeof value === 'string') return quoted(value, margin, column);
  if (value instanceof Verbatim) return value.text;
  return Array.isArray(value) ? '[]' : value instanceof Map ? '{}' : String(value);
}

function isBlock(value: RubyValue): value is RubyValue[] | Map<RubyValue, RubyValue> {
  return Array.isArray(value) ? value.length > 0 : value instanceof Map && value.size > 0;
}

/** The value as it follows `lead`, which stands at `margin`. */
function after(lead: string, value: RubyValue, margin: string): string {
  const inner = `${margin}  `;
  if (value === null) return lead;
  if (!isBlock(value)) return `${lead} ${scalar(value, inner, margin.length + [...lead].length + 1)}`;
  if (lead.length === 1) return `${lead} ${block(value, inner)}`;
  const own = Array.isArray(value) ? margin : inner;
  return `${lead}\n${own}${block(value, own)}`;
}

/** Without the margin of its first line. */
function block(value: RubyValue[] | Map<RubyValue, RubyValue>, margin: string): string {
  const member = ([key, each]: [RubyValue, RubyValue]): string => {
    const isLong = typeof key === 'string' && (Buffer.byteLength(key) > LONGEST_SIMPLE_KEY || /[\n\r]/.test(key));
    if (!isLong && !isBlock(key)) return after(`${scalar(key, margin)}:`, each, margin);
    return `${after('?', key, margin)}\n${margin}${after(':', each, margin)}`;
  };
  return (Array.isArray(value) ? value.map((item) => after('-', item, margin)) : [...value].map(member)).join(
    `\n${margin}`,
  );
}

function literalsIn(value: RubyValue): string[] {
  if (isBlock(value)) return [...value].flatMap(literalsIn);
  return typeof value === 'string' && styleOf(value) === 'literal' ? [value] : [];
}

export function writeYaml(value: RubyValue): string {
  const text = `${isBlock(value) ? `---\n${block(value, '')}` : after('---', value, '')}\n`;
  // Ruby marks the end if the last literal block keeps blank lines, even where other values follow it.
  return literalsIn(value).at(-1)?.endsWith('\n\n') ? `${text}...\n` : text;
}
