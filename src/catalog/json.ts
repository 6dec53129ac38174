// JSON.parse does the work. The slower parser that knows positions runs only when a message needs one.

import { parseExactJson } from '../common/exact-numbers.ts';
import { Failure } from '../common/problem.ts';
import { Document, locationAt, type Span, tooDeep } from './document.ts';
import { LIMITS } from './limits.ts';
import { keepAsText } from './numbers-as-text.ts';
import type { Source } from './source.ts';

type Parser = typeof import('jsonc-parser');

function positionParser(): Parser {
  return require('jsonc-parser');
}

const SYNTAX_ERRORS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; strings and keys need double quotes',
  PropertyNameExpected: 'expected a key in double quotes; is there a comma too many?',
  ValueExpected: 'expected a value; is there a comma too many?',
  ColonExpected: "expected ':'",
  CommaExpected: "expected ','",
  CloseBraceExpected: "expected '}'",
  CloseBracketExpected: "expected ']'",
  EndOfFileExpected: 'more text follows the end of the catalog',
  InvalidCommentToken: 'JSON has no comments; YAML does',
  UnexpectedEndOfString: 'a string is not closed on its line',
  InvalidCharacter: 'a string holds a raw tab or control character',
  InvalidEscapeCharacter: 'a string holds an unknown backslash escape',
};

export interface JsonDocument {
  document: Document;
  /** Throws if a mapping has a key twice, which JSON.parse passes over. */
  refuseRepeatedKeys(): void;
}

export function parseJson(source: Source): JsonDocument {
  let value: unknown;
  try {
    value = parseExactJson(source.text, keepAsText);
  } catch {
    throw syntaxError(source);
  }
  const keys = countKeys(value, 1, source);
  return {
    document: new Document(source, value, () => findSpans(source, value)),
    refuseRepeatedKeys() {
      // Every key ends in `":`, so the text needs a closer look only if it has more of those.
      let endings = 0;
      for (const ending = /[^\\]"\s*:/g; ending.test(source.text); ) endings++;
      if (endings > keys) findSpans(source, value, true);
    },
  };
}

function countKeys(value: unknown, depth: number, source: Source): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (depth > LIMITS.nesting) throw syntaxError(source);
  let count = 0;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      if (typeof value[index] === 'object') count += countKeys(value[index], depth + 1, source);
    }
  } else {
    for (const key in value) {
      const member = (value as Record<string, unknown>)[key];
      count += typeof member === 'object' ? 1 + countKeys(member, depth + 1, source) : 1;
    }
  }
  return count;
}

function syntaxError(source: Source): Failure {
  const { visit, printParseErrorCode } = positionParser();
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > LIMITS.nesting) throw tooDeep(locationAt(source, offset));
  };
  const leave = (): void => {
    depth--;
  };
  const end = source.text.trimEnd().length;
  try {
    const visitor: Parameters<typeof visit>[1] = {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onError(code, offset, length, _line, column) {
        const name = printParseErrorCode(code);
        const cutShort = offset >= end || (name === 'UnexpectedEndOfString' && offset + length >= end);
        const cause = cutShort ? 'the file ends too early; was it cut short?' : (SYNTAX_ERRORS[name] ?? name);
        // No excerpt: in a catalog that cannot be read, nothing tells which values are secret.
        const { file, line } = locationAt(source, Math.min(offset, end));
        throw new Failure(`not valid JSON at column ${column + 1}: ${cause}`, { location: { file, line } });
      },
    };
    visit(source.text, visitor, { disallowComments: true });
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
  return new Failure('not valid JSON', { location: { file: source.file } });
}

function findSpans(source: Source, root: unknown, refuseRepeats = false): Map<object, Span> {
  const spans = new Map<object, Span>();
  const open: { node: unknown; span: Span; key?: string }[] = [];
  const valueAt = (offset: number): unknown => {
    const parent = open.at(-1);
    if (!parent) return root;
    const member = parent.key ?? parent.span.members.size;
    if (parent.key === undefined) parent.span.members.set(member, offset);
    return (parent.node as Record<string | number, unknown> | null | undefined)?.[member];
  };
  const enter = (offset: number): void => {
    const entered = { node: valueAt(offset), span: { start: offset, members: new Map() } };
    if (typeof entered.node === 'object' && entered.node !== null) spans.set(entered.node, entered.span);
    open.push(entered);
  };
  positionParser().visit(source.text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onLiteralValue: (_value, offset) => void valueAt(offset),
    onObjectProperty(key, offset) {
      const parent = open.at(-1);
      if (!parent) return;
      if (refuseRepeats && parent.span.members.has(key)) {
        throw new Failure(`the key '${key}' is repeated in one mapping`, { location: locationAt(source, offset) });
      }
      parent.key = key;
      parent.span.members.set(key, offset);
    },
  });
  return spans;
}
