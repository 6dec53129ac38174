// STATE/repos/v1/KEY is the home of one repository and path. The ref is no part of the key, so a catalog keeps its
// identity from tag to tag.
import { createHash } from 'node:crypto';
import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DRY_SUFFIX } from '../../common/checkouts.ts';
import { Failure, reasonOf } from '../../common/problem.ts';
import { makePrivateDirectory } from '../../host/files/own-files.ts';
import { isAlive } from '../../store/lock-holder.ts';

const UNUSED_MS = 90 * 86_400_000;

export function homeOf(stateDirectory: string, url: string, path: string): string {
  const key = createHash('sha256').update(`${url}\0${path}`).digest('hex').slice(0, 16);
  return join(stateDirectory, 'repos/v1', key);
}

/** Makes the home, and removes what killed dry runs have left. A real run also removes the homes that nothing uses. */
export function enterHome(stateDirectory: string, home: string, noop: boolean): void {
  try {
    for (const each of [stateDirectory, home]) makePrivateDirectory(each);
    removeDryRuns(home, (holder) => isAlive(holder) === false);
    if (noop) return;
    utimesSync(home, new Date(), new Date());
    for (const other of readdirSync(dirname(home)).map((name) => join(dirname(home), name)))
      if (Date.now() - statSync(other).mtimeMs > UNUSED_MS) rmSync(other, { recursive: true, force: true });
  } catch (error) {
    throw new Failure(`cannot keep the repository in ${home}: ${reasonOf(error)}`);
  }
}

export function removeDryRuns(home: string, isOver: (holder: string) => boolean): void {
  for (const name of readdirSync(home)) {
    const holder = name.split(DRY_SUFFIX)[1]?.split('.')[0];
    if (holder && isOver(holder)) rmSync(join(home, name), { recursive: true, force: true });
  }
}
