// The facts of a written catalog.

import { isSensitive, markSensitive } from '../catalog/rich-data.ts';
import { readSource } from '../catalog/source.ts';
import { factsIn, readSiteFacts } from '../catalog/written/site-facts.ts';
import { isMapping, type Mapping } from '../common/collections.ts';
import { Failure, REDACTED } from '../common/problem.ts';
import { querySync } from '../host/commands/query.ts';
import { readFacts } from './index.ts';

function outputOf(program: string): string {
  // Through a shell, which also runs a script that has no #! line.
  const { status, stdout, stderr } = querySync(['/bin/sh', '-c', 'exec "$0"', program]);
  if (status !== 0) throw new Failure(`it returned ${status}`, { output: stderr.trim() || undefined });
  return stdout;
}

export function factsOfThisHost(): Mapping {
  return readFacts(() => readSiteFacts(outputOf));
}

/** None of this host's shows through, so that a check gives the same on any machine. */
export function factsFromFile(file: string): Mapping {
  return { site: {}, ...factsIn(readSource(file)) };
}

/** With those that are otherwise read only when used, and without secrets. */
export function allFactsAsJson(): string {
  return JSON.stringify(factsOfThisHost(), (_, value: unknown) => {
    if (isSensitive(value)) return markSensitive(REDACTED);
    if (!isMapping(value)) return value;
    return Object.fromEntries(Object.getOwnPropertyNames(value).map((name) => [name, value[name]]));
  });
}
