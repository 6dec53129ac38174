// A run marks its start with an empty file, which goes once its report is stored. A mark that stays tells `agent status`
// that the stored report is not that of the last run. If the state directory cannot take the mark, it goes to /run.

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makePrivateDirectory, removeOwnFile } from '../host/files/own-files.ts';
import { RUNTIME_DIRECTORY } from './lock.ts';
import { endedHolderName, isAlive, newHolderName, startOfHolder } from './lock-holder.ts';

const PREFIX = 'begun_';

/** A `silent` run has nothing to add to the stored report, so it does not make up for an earlier one that left none. */
export type ReportFate = 'stored' | 'lost' | 'silent';

function placesFor(stateDirectory: string): string[] {
  return [stateDirectory, join(RUNTIME_DIRECTORY, `marks${encodeURIComponent(stateDirectory)}`)];
}

function marksIn(stateDirectory: string): { path: string; holder: string }[] {
  return placesFor(stateDirectory).flatMap((place) => {
    try {
      const names = readdirSync(place).filter((name) => name.startsWith(PREFIX));
      return names.map((name) => ({ path: join(place, name), holder: name.slice(PREFIX.length) }));
    } catch {
      return [];
    }
  });
}

function setMark(stateDirectory: string, holder: string): void {
  for (const place of placesFor(stateDirectory)) {
    try {
      makePrivateDirectory(place);
      writeFileSync(join(place, PREFIX + holder), '', { mode: 0o600 });
      return;
    } catch {
      // A run goes ahead without a mark, and says later that it cannot write state.
    }
  }
}

function clearMarks(stateDirectory: string, isDone: (holder: string) => boolean): void {
  for (const { path, holder } of marksIn(stateDirectory)) {
    try {
      if (isDone(holder)) removeOwnFile(path);
    } catch {
      // A mark that stays errs on the side of alarm.
    }
  }
}

export class RunMark {
  private readonly holder = newHolderName();

  constructor(private readonly stateDirectory: string) {
    setMark(stateDirectory, this.holder);
  }

  end(report: ReportFate): void {
    const ended = endedHolderName(this.holder);
    // The process may live on, as a watcher does.
    if (report === 'lost') setMark(this.stateDirectory, ended);
    const isOver = (holder: string): boolean => report !== 'silent' && holder !== ended && isAlive(holder) !== true;
    clearMarks(this.stateDirectory, (holder) => holder === this.holder || isOver(holder));
  }
}

/** When the latest run began that has ended without storing its report. `isLocked` speaks for runs that /proc does not show. */
export function unreportedRun(stateDirectory: string, isLocked: boolean): string | undefined {
  const ended = marksIn(stateDirectory).filter(({ holder }) => !(isAlive(holder) ?? isLocked));
  return ended
    .map(({ holder }) => startOfHolder(holder))
    .sort()
    .at(-1);
}
