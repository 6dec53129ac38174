import { chmodSync, readdirSync, statSync, truncateSync, unlinkSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Disk } from '../../../src/host/files/disk.ts';
import { LiveHost } from '../../../src/host/live-host.ts';
import { Backups, DEFAULT_BACKUP_LIMITS } from '../../../src/store/backups.ts';
import { test } from '../../support/directory.ts';

/** Gives `work` the store of one run, and returns the versions of the file `f` that are kept afterwards. */
function inOneRun(directory, work, limits = {}) {
  const disk = new Disk(10);
  const host = new LiveHost(disk, { recall() {}, remember() {} }, new AbortController().signal);
  const { files } = host;
  const backups = new Backups(`${directory}/state`, disk, host, { ...DEFAULT_BACKUP_LIMITS, ...limits });
  const path = `${directory}/f`;
  const inPlace = { kind: 'write', path, content: Buffer.alloc(0), inPlace: true };
  work({
    backups,
    path,
    keep: (action = inPlace) => backups.keep(action, true),
    write: (text) => writeFileSync(path, text),
  });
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
    keep().confirm();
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
    withdraw(false);
  });
  expect(texts(kept)).toEqual(expected);
});

test('a file that is larger than the user wants copies of is named, and not kept', ({ directory }) => {
  const work = ({ keep, write }) => {
    write('12345');
    expect(keep().tooLarge).toContain('/f is too large');
  };
  expect(inOneRun(directory, work, { fileBytes: 4 })).toEqual([]);
});

test('a copy that has been cut short is never offered', ({ directory }) => {
  inOneRun(directory, replacing('x'.repeat(5000)));
  const name = readdirSync(`${directory}/state/backups`).find((each) => !each.endsWith('.json'));
  truncateSync(`${directory}/state/backups/${name}`, 4000);
  expect(inOneRun(directory, () => {})).toEqual([]);
});

test('a removed file goes into the store itself, and keeps its mode for whoever has it mounted', ({ directory }) => {
  inOneRun(directory, ({ backups, path, keep, write }) => {
    write('before');
    chmodSync(path, 0o644);
    const { ino } = statSync(path);
    const { copy, confirm } = keep({ kind: 'remove', path });
    unlinkSync(path);
    confirm();
    expect(statSync(backups.find(copy).content.file)).toMatchObject({ ino, nlink: 1, mode: 0o100644 });
  });
});

test('a file that stays after all has no second name left, even if it has been written to', ({ directory }) => {
  const kept = inOneRun(directory, ({ path, keep, write }) => {
    write('before');
    const { withdraw } = keep({ kind: 'remove', path });
    write('by another program');
    withdraw(false);
    expect(statSync(path).nlink).toBe(1);
  });
  expect(kept).toEqual([]);
});

test('the journal of an earlier run still finds a copy that a later run has repeated', ({ directory }) => {
  let first: string;
  inOneRun(directory, ({ keep, write }) => {
    write('same');
    first = keep().copy;
  });
  inOneRun(directory, replacing('same'));
  inOneRun(directory, ({ backups }) => expect(backups.find(first).size).toBe(4));
});
