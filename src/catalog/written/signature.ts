// What a define says of its title and its parameters, and whether an instance keeps to that.
import { booleanOf } from '../../common/booleans.ts';
import { isMapping, listOf } from '../../common/collections.ts';
import { type Problem, reasonOf } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import { withPatternTimeLimit } from '../../common/time-limit.ts';
import { conditionHolds } from './conditions.ts';
import type { Cursor } from './cursor.ts';
import type { Item } from './item.ts';
import type { Scope } from './scope.ts';
import { comparable, revealed } from './where.ts';

type Issue = Pick<Problem, 'message' | 'location' | 'hint'>;

const isText = (value: unknown): boolean => value !== null && typeof value !== 'object';

const TYPES = new Map<unknown, { takes: string; accepts(value: unknown): boolean }>([
  ['text', { takes: 'text', accepts: isText }],
  ['boolean', { takes: 'true or false', accepts: (value) => isText(value) && booleanOf(String(value)) !== undefined }],
  ['list', { takes: 'text, or a list of it', accepts: (value) => itemsOf(value).every(isText) }],
  ['mapping', { takes: 'a mapping', accepts: isMapping }],
  ['source', { takes: 'a path or a URL', accepts: isText }],
]);
const LIMITING_KEYS = ['one_of', 'matches', 'takes', 'description'];
const PARAMETER_KEYS = ['default', 'type', 'required_when', 'excludes', ...LIMITING_KEYS];

/** Only a repeated group can take more than polynomial time, and the time limit costs a thread. */
const MAY_RUN_AWAY = /\)[*+{]/;

const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value.map(revealed) : [value]);

/** Throws at the first mistake in the define itself. */
export function checkSignature(define: Cursor): void {
  define.at('variables').mapping("a define's 'variables'");
  checkSpec(define.at('title'), "a define's 'title'", LIMITING_KEYS);
  for (const [name, spec] of define.at('parameters').members("a define's 'parameters'")) {
    if (spec.isSet && !isMapping(spec.value))
      throw spec.failure(`the parameter '${name}' must be {} or {default: VALUE}`);
    checkSpec(spec, `the parameter '${name}'`, PARAMETER_KEYS);
  }
}

function checkSpec(spec: Cursor, what: string, keys: string[]): void {
  const { type, matches } = spec.mapping(what, keys);
  if (type !== undefined && !TYPES.has(type))
    throw spec.at('type').failure(`${what} has an unknown type`, `the types are: ${[...TYPES.keys()].join(', ')}`);
  try {
    if (matches !== undefined) new RegExp(String(matches));
  } catch (error) {
    throw spec.at('matches').failure(`'matches' needs a regular expression: ${reasonOf(error)}`);
  }
}

function matchesWhole(pattern: string, values: unknown[]): boolean {
  const whole = new RegExp(`^(?:${pattern})$`);
  const test = (): boolean => values.every((each) => isText(each) && whole.test(String(each)));
  return MAY_RUN_AWAY.test(pattern) ? withPatternTimeLimit(pattern, test) : test();
}

/** What the value should have been, if it is not. It may be a secret, so nothing quotes it. */
function wanted(spec: Cursor, value: unknown): string | undefined {
  const { type, one_of: choices, matches, takes } = spec.mapping('a parameter');
  const worded = (otherwise: string): string => String(takes ?? otherwise);
  const kind = TYPES.get(type);
  if (kind && !kind.accepts(value)) return worded(kind.takes);
  const values = type === 'list' ? itemsOf(value) : [value];
  const allowed = listOf(choices).map(comparable);
  if (choices !== undefined && !values.every((each) => allowed.includes(comparable(each))))
    return worded(`one of ${listOf(choices).join(', ')}`);
  if (matches !== undefined && !matchesWhole(String(matches), values)) return worded(`text that matches ${matches}`);
  return undefined;
}

/** `allowed` includes the parameters that every type has, and `body` is the scope of the define's resources. */
export function issuesOf(item: Item, define: Cursor, allowed: string[], body: Scope): Issue[] {
  const issues: Issue[] = Object.keys(item.parameters)
    .filter((name) => !allowed.includes(name))
    .map((name) => ({
      message: `${item.type} has no parameter '${name}'`,
      location: item.locate(name),
      hint: didYouMean(name, allowed),
    }));
  const title = wanted(define.at('title'), item.title);
  if (title) issues.push({ message: `the title must be ${title}`, location: item.locate() });
  const isGiven = (name: string): boolean => (item.parameters[name] ?? null) !== null;
  const specs = define.at('parameters').members('parameters');
  for (const [name, spec] of specs) {
    const value = revealed(item.parameters[name]);
    const isLimited = ['type', 'one_of', 'matches'].some((key) => spec.at(key).isSet);
    const isBlank = item.parameters[name] === null && isLimited && spec.at('default').value === undefined;
    const takes = value === undefined || value === null ? undefined : wanted(spec, value);
    if (value === undefined || isBlank)
      issues.push({ message: `the parameter '${name}' is required`, location: item.locate() });
    else if (takes) issues.push({ message: `'${name}' must be ${takes}`, location: item.locate(name) });
    const rival = listOf(spec.at('excludes').value).find((other) => isGiven(String(other)));
    if (rival && isGiven(name))
      issues.push({ message: `give either '${name}' or '${rival}', and not both`, location: item.locate(name) });
  }
  // A condition could not be trusted with wrong values.
  if (issues.length > 0) return issues;
  return specs
    .filter(([name, spec]) => item.parameters[name] === null && spec.at('required_when').isSet)
    .filter(([, spec]) => conditionHolds(spec.at('required_when'), body))
    .map(([name, spec]) => ({
      message: `the parameter '${name}' is required`,
      location: item.locate(),
      hint: spec.at('description').isSet ? String(spec.at('description').value) : undefined,
    }));
}

/** Gives a sound instance's values the form that their types promise. */
export function conform(item: Item, define: Cursor): void {
  for (const [name, spec] of define.at('parameters').members('parameters')) {
    const [type, value] = [spec.at('type').value, item.names[name]];
    if (revealed(value) === null) continue;
    if (type === 'list' && !Array.isArray(revealed(value))) item.set(name, [value]);
    if (type === 'source') item.anchor(name);
  }
}
