import { indexesMatching } from '../shared/ruby-regexp.ts';
import { Words } from './syntax.ts';

export interface Node {
  path: string;
  value: string | undefined;
}

export interface Condition {
  path: string;
  /** Given the nodes that match the path. */
  holds(nodes: Node[]): boolean;
}

function comparisonHolds(operator: string, left: string, right: string): boolean {
  if (operator === '=~') return indexesMatching(right, [left]).length > 0;
  if (operator === '==' || operator === '!=') return (left === right) === (operator === '==');
  const numeric = [left, right].every((side) => /^[+-]?\d+(\.\d+)?$/.test(side));
  const order = numeric ? Number(left) - Number(right) : Number(left > right) - Number(left < right);
  return (operator.endsWith('=') && order === 0) || (operator.startsWith('<') ? order < 0 : order > 0);
}

function operatorOf(words: Words): string {
  const [found, operator] = /^\s*(==|!=|=~|<=|>=|<|>)/.exec(words.rest) ?? [];
  if (!found || !operator) throw new SyntaxError('a comparison such as == or != is missing');
  words.rest = words.rest.slice(found.length);
  return operator;
}

/** `get PATH OP TEXT`, or `match` or `values` with `size OP N`, `include TEXT`, `not_include TEXT`, `== [..]` or `!= [..]`. */
export function parseCondition(onlyif: string, context: string): Condition {
  const words = new Words(onlyif, context);
  const verb = words.text();
  if (verb !== 'get' && verb !== 'match' && verb !== 'values')
    throw new SyntaxError("it must start with 'get', 'match' or 'values'");
  const path = words.path();
  if (verb === 'get') {
    const [operator, wanted] = [operatorOf(words), words.text()];
    return {
      path,
      holds: (nodes) => comparisonHolds(operator, (nodes.length === 1 ? nodes[0]?.value : undefined) ?? '', wanted),
    };
  }
  const listOf = (nodes: Node[]): (string | undefined)[] =>
    nodes.map((node) => (verb === 'match' ? node.path : node.value));
  if (/^\s*[=!]=/.test(words.rest)) {
    const operator = operatorOf(words);
    const wanted = [...words.rest.matchAll(/"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/g)].map(([, double, single]) =>
      (double ?? single)?.replace(/\\(["'])/g, '$1'),
    );
    return { path, holds: (nodes) => comparisonHolds(operator, JSON.stringify(listOf(nodes)), JSON.stringify(wanted)) };
  }
  words.rest = words.rest.replace(/^\s*size(?=[=!<>])/, 'size ');
  const test = words.text();
  if (test === 'size') {
    const [operator, size] = [operatorOf(words), words.text()];
    return { path, holds: (nodes) => comparisonHolds(operator, String(nodes.length), size) };
  }
  if (test !== 'include' && test !== 'not_include') throw new SyntaxError(`there is no test '${test}'`);
  const member = words.text();
  return { path, holds: (nodes) => listOf(nodes).includes(member) === (test === 'include') };
}

/** Reads what augtool's `match` prints. */
export function parseMatches(output: string): Node[] {
  return output.split(/\n(?=\/)/).flatMap((entry) => {
    const [, path, value] = /^(\/(?:\\.|[^ \\])*) = (.*?)\n?$/s.exec(entry) ?? [];
    return path === undefined ? [] : { path, value: value === '(none)' ? undefined : value };
  });
}
