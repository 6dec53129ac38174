import {
  linkSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { expect } from 'vitest';
import { Disk } from '../../../src/host/files/disk.ts';
import { writeOwnFile } from '../../../src/host/files/own-files.ts';
import { stagingPathFor, Writer } from '../../../src/host/files/writer.ts';
import { test as inDirectory } from '../../support/directory.ts';
import { textOf } from '../../support/engine.ts';

const test = inDirectory.extend({
  path: ({ directory }, use) => use(`${directory}/f`),
  writer: async ({ path }, use) => {
    writeFileSync(path, 'old', { mode: 0o600 });
    const disk = new Disk(10);
    await use(new Writer(disk));
    disk.close();
  },
});
const writing = (path, more) => ({ kind: 'write', path, content: Buffer.from('new'), ...more });
const modeOf = (path) => statSync(path).mode & 0o7777;

test('a file is replaced by another, so whoever has the old one open sees that whole', ({
  directory,
  path,
  writer,
}) => {
  linkSync(path, `${directory}/held`);
  writer.perform(writing(path));
  expect([textOf(path), textOf(`${directory}/held`), readdirSync(directory)]).toEqual(['new', 'old', ['f', 'held']]);
});

test('the mode is kept unless one is given, and is 0644 for a new file', ({ path, writer }) => {
  writer.perform(writing(path));
  writer.perform(writing(`${path}-new`));
  writer.perform(writing(`${path}-given`, { mode: 0o750 }));
  expect([path, `${path}-new`, `${path}-given`].map(modeOf)).toEqual([0o600, 0o644, 0o750]);
});

test('a write that fails leaves the old file, and nothing beside it', ({ directory, path, writer }) => {
  expect(() => writer.perform(writing(path, { content: { file: `${directory}/missing` } }))).toThrow('no such file');
  expect([textOf(path), readdirSync(directory)]).toEqual(['old', ['f']]);
});

test('a link at the temporary name is removed, not written through', ({ directory, path, writer }) => {
  symlinkSync(`${directory}/victim`, stagingPathFor(path));
  writer.perform(writing(path));
  expect([textOf(path), readdirSync(directory)]).toEqual(['new', ['f']]);
});

test('a staged file that has been swapped is not put in place', ({ directory, path, writer }) => {
  const staged = writer.stage(writing(path));
  writeFileSync(`${directory}/other`, 'swapped');
  renameSync(`${directory}/other`, staged.path);
  expect(() => writer.commit(staged, writing(path))).toThrow('tampered with');
  expect([textOf(path), readdirSync(directory)]).toEqual(['old', ['f']]);
});

test('a link takes the place of a file, and only an empty directory is removed', ({ directory, path, writer }) => {
  writer.perform({ kind: 'link', path, target: 'elsewhere' });
  expect(readlinkSync(path)).toBe('elsewhere');
  expect(() => writer.perform({ kind: 'remove', path: directory, isDirectory: true })).toThrow('not empty');
});

test("the agent's own files replace no directory, and may lie behind a link", ({ directory, path }) => {
  mkdirSync(path);
  expect(() => writeOwnFile(path, 'text')).toThrow('not a regular file');
  symlinkSync(path, `${directory}/link`);
  writeOwnFile(`${directory}/link/report`, 'text', { durable: true });
  expect([textOf(`${path}/report`), readdirSync(directory)]).toEqual(['text', ['f', 'link']]);
});
