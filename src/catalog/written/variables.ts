import { append, isMapping, type Mapping } from '../../common/collections.ts';
import { Failure, type Problem } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import type { DeclaredCatalog } from '../declaration.ts';
import { isEncrypted, type Keyring } from '../encrypted/keyring.ts';
import { parseWritten } from '../parse.ts';
import { readSource, type Source } from '../source.ts';
import { parseYaml, spellsLiteral } from '../yaml/index.ts';
import { Cursor } from './cursor.ts';
import { dataAt } from './data.ts';
import { Literal, mapLeaves, scalarAt } from './literals.ts';

/** One place that sets a variable. */
export interface Setting {
  value: unknown;
  cursor: Cursor | undefined;
  /** The origin of a value that no file holds. */
  label?: string;
}

/** From outside the catalog: by name, weakest first. They are data, and not interpolated. */
export type Overrides = Map<string, Setting[]>;

/** Any of its values may be a secret, so no message quotes it. An encrypted file stays a name until it is loaded. */
export function readVariableFile(file: string): string | Source {
  return isEncrypted(file) ? file : { ...readSource(file), isSecret: true };
}

/** The values of `--vars FILE`, then of `--var name=value`, then a program's own. */
export function readVariables(
  files: (string | Source)[],
  assignments: string[],
  values: Mapping,
  keyring: Keyring,
): Overrides {
  const variables: Overrides = new Map();
  for (const file of files) {
    const read = typeof file === 'string' ? readVariableFile(file) : file;
    const document = typeof read === 'string' ? keyring.open(read) : parseWritten(read);
    if (!document) continue;
    if (!isMapping(document.value))
      throw new Failure('--vars needs a mapping of names to values', { location: { file: document.source.file } });
    for (const [name, cursor] of new Cursor(document).members('--vars'))
      append(variables, name, { value: dataAt(cursor), cursor });
  }
  for (const assignment of assignments) {
    const [, name, text = ''] = /^([A-Za-z_][\w-]*)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined)
      throw new Failure(`--var needs NAME=VALUE, and '${assignment.split('=')[0]}' does not fit`, {
        hint: "a field cannot be set alone; give the whole variable, as in --var 'db={host: a}'",
      });
    const isCollection = /^(\[.*\]|\{.*\})$/s.test(text);
    const label = `--var ${name}`;
    const scalar = spellsLiteral(text) ? new Literal(text) : text;
    const value = isCollection ? mapLeaves(new Cursor(parseYaml({ file: label, text })), scalarAt) : scalar;
    append(variables, name, { value, cursor: undefined, label });
  }
  for (const [name, value] of Object.entries(values))
    append(variables, name, { value, cursor: undefined, label: 'the caller' });
  return variables;
}

/** A misspelt `--var` leaves the default in force. A `--vars` file may serve several catalogs, so it is not checked. */
export function unusedVariables(assignments: string[], { file, variableNames }: DeclaredCatalog): Problem[] {
  const known = new Set(assignments.length > 0 ? variableNames?.() : []);
  const unused = assignments.map((assignment) => assignment.replace(/=.*/s, '')).filter((name) => !known.has(name));
  return unused.map((name) => ({
    severity: 'warning',
    message: `--var ${name} has no effect: the catalog neither declares nor uses it`,
    location: { file },
    hint: variableNames ? didYouMean(name, known) : 'a compiled catalog has no variables',
  }));
}
