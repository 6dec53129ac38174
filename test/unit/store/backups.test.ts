import { chmodSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Disk } from '../../../src/host/files/disk.ts';
import { Files } from '../../../src/host/files/files.ts';
import { Backups, DEFAULT_BACKUP_LIMITS } from '../../../src/store/backups.ts';
import { test } from '../../support/directory.ts';

/** Gives `work` the store of one run, and returns the versions of the file `f` that are kept afterwards. */
function inOneRun(directory, work, limits = {}) {
  const disk = new Disk(10);
  const files = new Files(disk, disk, disk.mounts);
  const backups = new Backups(`${directory}/state`, disk, files, { ...DEFAULT_BACKUP_LIMITS, ...limits });
  const path = `${directory}/f`;
  work({ backups, path, keep: () => backups.keep(path, undefined, true), write: (text) => writeFileSync(path, text) });
  backups.prune();
  const kept = backups.versions(path).map(({ content, mode }) => ({ text: String(files.read(content)), mode }));
  disk.close();
  return kept;
}

const texts = (versions) => versions.map(({ text }) => text);
const replacing =
  (text) =>
  ({ keep, write }) => {
    write(text);
    keep();
  };

test('a run keeps one copy of a path: what was there before it, with the mode of that time', ({ directory }) => {
  const kept = inOneRun(directory, ({ backups, path, keep, write }) => {
    write('before');
    chmodSync(path, 0o640);
    backups.noteAttributes(path, undefined);
    chmodSync(path, 0o600);
    keep();
    write('halfway');
    keep();
  });
  expect(kept).toEqual([{ text: 'before', mode: 0o640 }]);
});

test('the newest come first, the oldest go, and a repeat is not kept twice', ({ directory }) => {
  const runs = ['one', 'two', 'three', 'three'].map((text) => inOneRun(directory, replacing(text), { versions: 2 }));
  expect(texts(runs.at(-1))).toEqual(['three', 'two']);
});

test.for([
  ['left the file alone keeps no copy', false, []],
  ['harmed the file keeps its copy', true, ['before']],
])('a failed change that %s', ([, harms, expected], { directory }) => {
  const kept = inOneRun(directory, ({ keep, write }) => {
    write('before');
    const { withdraw } = keep();
    if (harms) write('ha');
    withdraw();
  });
  expect(texts(kept)).toEqual(expected);
});

test('a file that is too large is named, and not kept', ({ directory }) => {
  const work = ({ keep, write }) => {
    write('12345');
    expect(keep().obstacle).toContain('/f is too large');
  };
  expect(inOneRun(directory, work, { fileBytes: 4 })).toEqual([]);
});

test('a copy that has been cut short is never offered', ({ directory }) => {
  inOneRun(directory, replacing('x'.repeat(5000)));
  const [name] = readdirSync(`${directory}/state/backups`);
  truncateSync(`${directory}/state/backups/${name}`, 4000);
  expect(inOneRun(directory, () => {})).toEqual([]);
});
