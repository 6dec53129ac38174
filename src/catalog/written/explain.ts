// Where a variable's value came from, and what it beat.
import { formatLocation, REDACTED } from '../../common/problem.ts';
import type { SecretTest } from '../declaration.ts';
import { isSensitive } from '../rich-data.ts';
import { Cursor } from './cursor.ts';
import { dataAt, hasSensitivePart, membersOf } from './data.ts';
import type { Globals } from './globals.ts';
import type { Library } from './library.ts';
import { isPlainMapping, Literal } from './literals.ts';
import { hasPlaceholder } from './placeholders.ts';
import type { Setting } from './variables.ts';

function textOf(value: unknown): string {
  if (isSensitive(value)) return textOf(value.__pvalue);
  if (typeof value === 'string') return value;
  if (value instanceof Literal) return value.text;
  return String(JSON.stringify(value, (_, each: unknown) => (isSensitive(each) ? each.__pvalue : each)));
}

function descend({ value, cursor, label }: Setting, field: string): Setting[] {
  // What a lookup in the catalog gives has no line of its own.
  if (hasPlaceholder(value)) return [{ value, cursor, label }];
  const members = membersOf(value);
  const holder = cursor && isSensitive(cursor.value) ? cursor : cursor?.at(field);
  return members?.has(field) ? [{ value: members.get(field), cursor: holder, label }] : [];
}

function explanationLines(name: string, value: unknown, settings: Setting[], isSecret: SecretTest): string[] {
  const members = isPlainMapping(value) ? Object.entries(value) : [];
  if (members.length > 0)
    return members.flatMap(([field, member]) =>
      explanationLines(
        `${name}.${field}`,
        member,
        settings.flatMap((each) => descend(each, field)),
        isSecret,
      ),
    );
  const isPiped = ({ cursor }: Setting): boolean => !!cursor?.document.source.isSecret && !cursor.document.source.stamp;
  const isMarked = hasSensitivePart(value) || settings.some((each) => hasSensitivePart(each.value) || isPiped(each));
  const isHidden = [value, ...settings.map((each) => each.value)].some((each) => isSecret(textOf(each), isMarked));
  const shown = (each: unknown): string => (isHidden ? REDACTED : textOf(each));
  const placeOf = ({ cursor, label }: Setting): string => label ?? (cursor ? formatLocation(cursor.locate()) : '');
  return [
    `${name} = ${shown(value)}`,
    ...settings.map((each, index) =>
      index === 0 ? `  from ${placeOf(each)}` : `  beats ${placeOf(each)}: ${shown(each.value)}`,
    ),
  ];
}

/** `name` may have fields. Throws if there is no such variable. */
export function explain(
  asked: string,
  isSecret: SecretTest,
  root: Cursor,
  globals: Globals,
  library: Library,
): string[] {
  const name = asked.replace(/\[(\d+)\]/g, '.$1');
  const value = globals.scope.follow(name, new Cursor(root.document, {}, name));
  const [variable = '', ...fields] = name.split('.');
  const inFiles = [...globals.inData(variable), ...library.declarationsOf(variable)];
  const all: Setting[] = [
    ...(globals.overrides.get(variable) ?? []).toReversed(),
    ...inFiles.map((cursor) => ({ value: dataAt(cursor), cursor })),
  ];
  if (all.length === 0) all.push({ value: globals.get(variable), cursor: undefined, label: 'the facts' });
  const settings = fields.reduce(
    (outer, field) => (Array.isArray(outer[0]?.value) ? outer : outer.flatMap((each) => descend(each, field))),
    all,
  );
  const absent = library.absentData().map((file) => `There is no ${file}.`);
  return [...explanationLines(name, value, settings, isSecret), ...absent];
}
