import { isMapping } from '../../common/collections.ts';
import { Failure, type Problem } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import type { DeclaredCatalog } from '../declaration.ts';
import { parseWritten } from '../parse.ts';
import { readSource } from '../source.ts';
import { parseYaml } from '../yaml.ts';

/** The values of `--vars FILE` and then `--var name=value`; later ones win. They are data, and not interpolated. */
export function readVariables(files: string[], assignments: string[]): Map<string, unknown> {
  const variables = new Map<string, unknown>();
  for (const file of files) {
    const { value, source } = parseWritten(readSource(file));
    if (!isMapping(value))
      throw new Failure('--vars needs a mapping of names to values', { location: { file: source.file } });
    for (const [name, each] of Object.entries(value)) variables.set(name, each);
  }
  for (const assignment of assignments) {
    const [, name, text = ''] = /^([A-Za-z_][\w-]*)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined)
      throw new Failure(`--var needs NAME=VALUE, and '${assignment.split('=')[0]}' does not fit`, {
        hint: "a field cannot be set alone; give the whole variable, as in --var 'db={host: a}'",
      });
    const isCollection = /^(\[.*\]|\{.*\})$/s.test(text);
    variables.set(name, isCollection ? parseYaml({ file: `--var ${name}`, text }).value : text);
  }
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
