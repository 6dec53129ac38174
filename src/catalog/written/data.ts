// Files of variables, and how their values combine.

import { lstatSync, statSync } from 'node:fs';
import { mapMembers, mappingOf } from '../../common/key-order.ts';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import type { Document } from '../document.ts';
import { isEncrypted, type Keyring } from '../encrypted/keyring.ts';
import { noteInput } from '../inputs.ts';
import { parseWritten } from '../parse.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import { EmptyFile, readSource } from '../source.ts';
import { Cursor } from './cursor.ts';
import { isPlainMapping, mapLeaves, scalarAt } from './literals.ts';

export interface DataFile {
  file: string;
  /** Undefined if there is no such file. */
  variables: Map<string, Cursor> | undefined;
}

function exists(file: string): boolean {
  noteInput(file);
  try {
    if (statSync(file).isFile()) return true;
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return false;
    if (errorCode(error) !== 'ENOENT') throw new Failure(reasonOf(error));
    if (lstatSync(file, { throwIfNoEntry: false })) throw new Failure('it is a link that leads nowhere');
    return false;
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
export function readDataFile(file: string, named: Cursor, keyring: Keyring): DataFile {
  try {
    if (!exists(file)) return { file, variables: undefined };
    // Any of its values may override a secret.
    const document = isEncrypted(file) ? keyring.open(file) : parseWritten({ ...readSource(file), isSecret: true });
    return { file, variables: document ? variablesIn(document) : new Map() };
  } catch (error) {
    if (error instanceof EmptyFile) return { file, variables: new Map() };
    if (!(error instanceof Failure) || error.details.location?.line) throw error;
    throw named.failure(`cannot read the data in ${file}: ${error.message}`, error.details.hint);
  }
}

/** What a file of variables has at `cursor`. */
export function dataAt(cursor: Cursor): unknown {
  const value = mapLeaves(cursor, scalarAt);
  return cursor.document.source.isDecrypted ? withSecretValues(value) : value;
}

/** A mapping is not marked as a whole, so that it can be merged with a plain one, whose members stay plain. */
function withSecretValues(value: unknown): unknown {
  if (isPlainMapping(value)) return mapMembers(value, withSecretValues);
  return isSensitive(value) ? value : markSensitive(value);
}

/** A value that overrides a sensitive one is sensitive too. In a list, so is that field of every item. */
export function asSecretAs(override: unknown, weaker: unknown): unknown {
  if (isSensitive(override) || typeof weaker !== 'object' || weaker === null) return override;
  if ([weaker].flat().some(isSensitive)) return markSensitive(override);
  if (Array.isArray(weaker) && Array.isArray(override)) {
    const models = weaker.filter(hasSensitivePart);
    return models.length > 0 ? override.map((item) => models.reduce(asSecretAs, item)) : override;
  }
  if (!isPlainMapping(weaker) || !isPlainMapping(override)) return override;
  return mapMembers(override, (value, key) => asSecretAs(value, weaker[key]));
}

export function hasSensitivePart(value: unknown): boolean {
  return (
    isSensitive(value) || (typeof value === 'object' && value !== null && Object.values(value).some(hasSensitivePart))
  );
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
  // A key whose members have all been commented out says nothing.
  if (members && stronger === null) return weaker;
  if (!members || !overrides) return stronger;
  for (const [key, value] of overrides) members.set(key, merged(members.get(key), value));
  return mappingOf([...members]);
}
