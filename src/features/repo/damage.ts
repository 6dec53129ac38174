// What a power cut can leave in a bare repository.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';

function objectFiles(repository: string, pattern: RegExp): string[] {
  const objects = join(repository, 'objects');
  const names = existsSync(objects) ? readdirSync(objects, { recursive: true, encoding: 'utf8' }) : [];
  return names.filter((name) => pattern.test(name)).map((name) => join(objects, name));
}

function isWhole(object: Buffer): boolean {
  try {
    return inflateSync(object).length > 0;
  } catch {
    return false;
  }
}

/** Git never writes an object again while its file is there. Says whether there were any. */
export function removeBrokenObjects(repository: string): boolean {
  const loose = objectFiles(repository, /^[0-9a-f]{2}\/[0-9a-f]+$/);
  const broken = loose.filter((file) => !isWhole(readFileSync(file)));
  for (const file of broken) rmSync(file);
  return broken.length > 0;
}

/** Leaves only the loose objects and the packs, and gives the packs. */
export function stripToObjects(repository: string): string[] {
  const others = readdirSync(repository).filter((name) => name !== 'objects');
  for (const name of [...others, 'objects/info']) rmSync(join(repository, name), { recursive: true, force: true });
  for (const file of objectFiles(repository, /^pack\/.*(?<!\.pack)$/)) rmSync(file);
  return objectFiles(repository, /^pack\/.*\.pack$/);
}
