// The standard library: the defines that are shipped in the folder `standard`, one to a file.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { didYouMean } from '../../common/suggest.ts';
import type { Cursor } from './cursor.ts';

/** A bundle knows where it lies only through `require`, which finds files and no folders. */
const LANDMARK = './standard/person.yaml';

const directory = (): string => dirname(require.resolve(LANDMARK));

function standardNames(): string[] {
  return readdirSync(directory())
    .flatMap((file) => /^(\w+)\.yaml$/.exec(file)?.[1] ?? [])
    .sort();
}

export function standardFile(name: string, cursor: Cursor): string {
  const names = standardNames();
  if (names.includes(name)) return join(directory(), `${name}.yaml`);
  const hint = [didYouMean(name, names), `it has: ${names.join(', ')}`].filter(Boolean).join(' ');
  throw cursor.failure(`the standard library has no '${name}'`, hint);
}

/** For a type that is unknown only because the catalog has not included it. */
export function hintToInclude(type: string): string | undefined {
  const name = type.toLowerCase();
  return standardNames().includes(name)
    ? `it is in the standard library; add { library: ${name} } to 'include';`
    : undefined;
}
