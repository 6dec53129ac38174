// Files of variables, and how their values combine.
import { statSync } from 'node:fs';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import type { Document } from '../document.ts';
import { parseWritten } from '../parse.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import { EmptyFile, readSource } from '../source.ts';
import { Cursor } from './cursor.ts';
import { isPlainMapping } from './numerals.ts';

export interface DataFile {
  file: string;
  /** Undefined if there is no such file. */
  variables: Map<string, Cursor> | undefined;
}

function exists(file: string): boolean {
  try {
    if (statSync(file).isFile()) return true;
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return false;
    throw new Failure(reasonOf(error));
  }
  throw new Failure('it is not a regular file');
}

function variablesIn(document: Document): Map<string, Cursor> {
  const root = new Cursor(document);
  const variables = new Map(root.members('a data file'));
  if (variables.has('facts')) throw root.at('facts').failure("a data file cannot set 'facts'");
  return variables;
}

/** `named` is where the catalog names it. */
export function readDataFile(file: string, named: Cursor): DataFile {
  try {
    return { file, variables: exists(file) ? variablesIn(parseWritten(readSource(file))) : undefined };
  } catch (error) {
    if (error instanceof EmptyFile) return { file, variables: new Map() };
    if (!(error instanceof Failure) || error.details.location?.line) throw error;
    throw named.failure(`cannot read the data in ${file}: ${error.message}`);
  }
}

/** A value that overrides a sensitive one is sensitive too. */
export function asSecretAs(declared: unknown, override: unknown): unknown {
  if (isSensitive(override) || typeof declared !== 'object' || declared === null) return override;
  if (isPlainMapping(declared) && isPlainMapping(override))
    return Object.fromEntries(Object.entries(override).map(([key, value]) => [key, asSecretAs(declared[key], value)]));
  return [declared].flat().some(isSensitive) ? markSensitive(override) : override;
}

/** The members of a mapping. Those of a sensitive one are each sensitive. */
export function membersOf(value: unknown): Map<string, unknown> | undefined {
  if (!isSensitive(value)) return isPlainMapping(value) ? new Map(Object.entries(value)) : undefined;
  const members = membersOf(value.__pvalue);
  return members && new Map([...members].map(([key, each]) => [key, isSensitive(each) ? each : markSensitive(each)]));
}

/** Mappings merge at every depth. Any other value takes the place of the weaker one. */
export function merged(weaker: unknown, stronger: unknown): unknown {
  const [members, overrides] = [membersOf(weaker), membersOf(stronger)];
  if (!members || !overrides) return asSecretAs(weaker, stronger);
  for (const [key, value] of overrides) members.set(key, merged(members.get(key), value));
  const mapping = Object.fromEntries(members);
  return isSensitive(weaker) || isSensitive(stronger) ? markSensitive(mapping) : mapping;
}
