import { lstatSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMapping } from '../common/collections.ts';
import { errorCode, reasonOf } from '../common/problem.ts';
import { makePrivateDirectory, readOwnFile, writeOwnFile } from '../host/files/own-files.ts';
import { isOutOfRoom } from './copies/room.ts';
import { STATE_VERSION } from './state.ts';

const FILE = 'disabled.json';

export interface Disabled {
  reason: string;
  since: string;
}

/** Tells whether the reason was stored. On a full disk an empty file still disables runs. */
export function disableRuns(stateDirectory: string, reason: string): boolean {
  makePrivateDirectory(stateDirectory);
  const fields = { version: STATE_VERSION, reason, since: new Date().toISOString() };
  const path = join(stateDirectory, FILE);
  try {
    writeOwnFile(path, `${JSON.stringify(fields)}\n`, { durable: true });
    return true;
  } catch (error) {
    if (!isOutOfRoom(error)) throw error;
    writeFileSync(path, '', { flag: 'a', mode: 0o600 });
    return false;
  }
}

export function enableRuns(stateDirectory: string): void {
  rmSync(join(stateDirectory, FILE), { recursive: true, force: true });
}

/** Runs are disabled unless the file is known not to be there. */
export function whyDisabled(stateDirectory: string): Disabled | undefined {
  const path = join(stateDirectory, FILE);
  let stored: unknown;
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isFile()) stored = JSON.parse(readOwnFile(path) ?? '');
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    if (!(error instanceof SyntaxError)) stored = { reason: `${path} cannot be read to tell: ${reasonOf(error)}` };
  }
  const { reason = 'no reason given', since = 'an unknown time' } = isMapping(stored) ? stored : {};
  return { reason: String(reason), since: String(since) };
}
