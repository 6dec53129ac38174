import { join } from 'node:path';
import { isMapping } from '../common/collections.ts';
import { makePrivateDirectory, readOwnFile, removeOwnFile, writeOwnFile } from '../host/own-files.ts';
import { STATE_VERSION } from './state.ts';

const FILE = 'disabled.json';

export interface Disabled {
  reason: string;
  since: string;
}

export function disableRuns(stateDirectory: string, reason: string): void {
  makePrivateDirectory(stateDirectory);
  const fields = { version: STATE_VERSION, reason, since: new Date().toISOString() };
  writeOwnFile(join(stateDirectory, FILE), `${JSON.stringify(fields)}\n`, { durable: true });
}

export function enableRuns(stateDirectory: string): void {
  removeOwnFile(join(stateDirectory, FILE));
}

/** The file's being there is what disables, even if what it says cannot be read. */
export function whyDisabled(stateDirectory: string): Disabled | undefined {
  let stored: unknown;
  try {
    const text = readOwnFile(join(stateDirectory, FILE));
    if (text === undefined) return undefined;
    stored = JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) return undefined;
  }
  const { reason = 'no reason given', since = 'an unknown time' } = isMapping(stored) ? stored : {};
  return { reason: String(reason), since: String(since) };
}
