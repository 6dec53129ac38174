// What a resource of either type declares, and what can be wrong with that. Pure.
import { type Catalog, groupBy, normalizePath, type Resource, type ValidationIssue } from '../../../src/sdk/index.ts';
import { type Criterion, parseCriteria } from '../keys/sshd/config.ts';
import { DEFAULT_CONFIG } from '../keys/sshd/daemons.ts';
import { splitWords } from '../keys/sshd/words.ts';
import { shapeOf } from './keywords.ts';
import type { Params } from './schema.ts';

export const SETTING = 'Sshd_config';
export const SUBSYSTEM = 'Sshd_config_subsystem';

export interface Wanted {
  /** As it is to be spelled. */
  key: string;
  /** Lower-cased. */
  keyword: string;
  subsystem?: string;
  values: string[];
  isAbsent: boolean;
  appends: boolean;
  condition?: string;
  /** See `scopeOf`. */
  scope: string;
  comment?: string;
  target: string;
}

/** Equal for the Match lines that have the same criteria, in any order. Empty outside Match blocks. */
export function scopeOf(criteria: Criterion[] | string | undefined): string {
  if (criteria === undefined) return '';
  if (typeof criteria === 'string') return 'unknown';
  return ['match', ...criteria.map(({ name, patterns }) => `${name} ${patterns}`).sort()].join('\n');
}

/** The values in the arguments of one line. */
export function valuesIn(keyword: string, text: string): string[] {
  const shape = shapeOf(keyword);
  if (shape === 'single' || shape === 'lines') return [text];
  const words = splitWords(text) ?? [text];
  return shape === 'commas' ? words.flatMap((word) => word.split(',')).filter(Boolean) : words;
}

/** The arguments of each line that these values make. */
export function argumentsFor({ keyword, subsystem }: Wanted, values: string[]): string[] {
  const shape = shapeOf(keyword);
  const quoted = (word: string): string => (/[\s"'\\]|^#/.test(word) ? `"${word.replace(/["\\]/g, '\\$&')}"` : word);
  if (subsystem !== undefined) return values.map((command) => `${subsystem} ${command}`);
  if (shape === 'single' || shape === 'lines') return values;
  return [shape === 'commas' ? values.join(',') : values.map(quoted).join(' ')];
}

export function wantedBy({ type, name, params }: Resource<Params>): Wanted {
  const { condition, comment, value = params.command ?? [] } = params;
  const key = type === SUBSYSTEM ? 'Subsystem' : (params.key ?? name);
  const keyword = key.toLowerCase();
  const given = [value].flat().map((each) => each.trim());
  const areNames = shapeOf(keyword) === 'names' && Array.isArray(value);
  return {
    key,
    keyword,
    subsystem: type === SUBSYSTEM ? name : undefined,
    values: areNames ? given : given.flatMap((each) => valuesIn(keyword, each)),
    isAbsent: params.ensure === 'absent',
    appends: params.array_append === true && shapeOf(keyword) !== 'single',
    condition: condition?.trim() || undefined,
    scope: scopeOf(condition?.trim() ? parseCriteria(splitWords(condition)) : undefined),
    comment: comment?.trim(),
    target: normalizePath(params.target ?? DEFAULT_CONFIG),
  };
}

export function issuesOf(resource: Resource<Params>): ValidationIssue[] {
  const wanted = wantedBy(resource);
  const { key, keyword, subsystem, values, condition, isAbsent } = wanted;
  const parameter = subsystem === undefined ? 'value' : 'command';
  if (!/^[a-z][a-z\d]*$/.test(keyword))
    return [{ message: `'${key}' is no keyword of sshd`, hint: "give the keyword as 'key'" }];
  if (keyword === 'match') return [{ message: "a Match line is no setting; give each setting a 'condition'" }];
  if (keyword === 'subsystem' && subsystem === undefined)
    return [{ message: 'a subsystem is declared as an sshd_config_subsystem' }];
  if (subsystem !== undefined && !/^\w[\w.@-]*$/.test(subsystem))
    return [{ message: "a subsystem's name must be one plain word" }];
  const criteria = condition === undefined ? [] : parseCriteria(splitWords(condition));
  if (typeof criteria === 'string') return [{ message: `'condition': ${criteria}`, parameter: 'condition' }];
  if (isAbsent || resource.unread?.includes(parameter)) return [];
  if (resource.params[parameter] === undefined) return [{ message: `the parameter '${parameter}' is required` }];
  const texts =
    shapeOf(keyword) === 'names' && Array.isArray(resource.params.value) ? [] : [resource.params[parameter]].flat();
  if (values.length === 0 || values.includes('') || texts.some((text) => !splitWords(text)?.length))
    return [{ message: `'${parameter}' must not be empty, start a comment or leave a quote open`, parameter }];
  return values.length > 1 && shapeOf(keyword) === 'single'
    ? [{ message: `${key} takes one value, and sshd would pass over the others`, parameter, doomed: true }]
    : [];
}

function placeOf(resource: Resource<Params>): string {
  const { target, keyword, subsystem, scope } = wantedBy(resource);
  return JSON.stringify([target, keyword, subsystem, scope]);
}

/** Whether the first would take away a value of the second, on every run. */
function undoes(first: Wanted, second: Wanted): boolean {
  if (second.isAbsent) return false;
  if (first.isAbsent) return true;
  if (first.appends) return false;
  if (second.appends) return second.values.some((value) => !first.values.includes(value));
  return first.values.join('\n') !== second.values.join('\n');
}

export function contradictions(
  resource: Resource<Params>,
  catalog: Catalog,
): { other: Resource; message: string; hint: string }[] {
  const byPlace = catalog.once(`places of ${resource.type}`, () =>
    groupBy(
      catalog.all<Params>(resource.type).filter(({ unsupported, leftOut }) => !unsupported && !leftOut),
      placeOf,
    ),
  );
  const own = wantedBy(resource);
  const rivals = byPlace.get(placeOf(resource)) ?? [];
  const rival =
    rivals.includes(resource) && rivals.find((each) => undoes(own, wantedBy(each)) || undoes(wantedBy(each), own));
  const hint = "keep one of them, or give both 'array_append' if it is a list";
  return rival ? [{ other: resource, message: `${rival.ref} declares ${own.key} otherwise`, hint }] : [];
}
