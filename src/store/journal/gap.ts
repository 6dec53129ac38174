// A mark on the newest journal, which says that changes were made after its last line and could not be recorded.
// It is set when nothing can be written, so it is a bit of the journal's mode or, on a read-only disk, a file in /run.

import { chmodSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeOwnFile } from '../../host/files/own-files.ts';
import { RUNTIME_DIRECTORY } from '../lock.ts';
import { journalFile } from './format.ts';

const PRIVATE = 0o600;
const STICKY = 0o1000;

function runtimeMarkOf(file: string, run: number): string {
  return join(RUNTIME_DIRECTORY, `gap-after-${run}-${statSync(file).ino}`);
}

export function markGapAfter(stateDirectory: string, run: number): void {
  const file = journalFile(stateDirectory, run);
  try {
    chmodSync(file, PRIVATE | STICKY);
  } catch {
    writeFileSync(runtimeMarkOf(file, run), '');
  }
}

export function clearGapAfter(stateDirectory: string, run: number): void {
  const file = journalFile(stateDirectory, run);
  chmodSync(file, PRIVATE);
  if (existsSync(runtimeMarkOf(file, run))) removeOwnFile(runtimeMarkOf(file, run));
}

export function hasGapAfter(stateDirectory: string, run: number): boolean {
  const file = journalFile(stateDirectory, run);
  return (statSync(file).mode & STICKY) !== 0 || existsSync(runtimeMarkOf(file, run));
}
