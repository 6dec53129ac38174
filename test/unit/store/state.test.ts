import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { disableRuns, enableRuns, whyDisabled } from '../../../src/store/disable.ts';
import { State, StateDirectory } from '../../../src/store/state.ts';
import { test } from '../../support/directory.ts';
import { textOf } from '../../support/engine.ts';

function open(path, readOnly = false) {
  const warnings = [];
  return { state: new State(new StateDirectory(path, readOnly, (message) => warnings.push(message))), warnings };
}

test('what is remembered is there for the next run, and private', ({ directory }) => {
  open(`${directory}/state`).state.remember('key', { a: 1 });
  expect(open(`${directory}/state`).state.recall('key')).toEqual({ a: 1 });
  expect(['state', 'state/state.json'].map((name) => statSync(`${directory}/${name}`).mode & 0o777)).toEqual([
    0o700, 0o600,
  ]);
});

test('version 1, as the first release wrote it, opens whole', ({ directory }) => {
  const owed = { cause: 'File[/a]', since: '2026-01-01T00:00:00.000Z', catalog: '/site.json' };
  writeFileSync(
    `${directory}/state.json`,
    JSON.stringify({ version: 1, owed: { 'Service[a]': owed }, memory: { key: true } }),
  );
  const { state, warnings } = open(directory);
  expect([[...state.owed], state.recall('key'), warnings]).toEqual([[{ resource: 'Service[a]', ...owed }], true, []]);
});

test('a damaged file is set aside', ({ directory }) => {
  writeFileSync(`${directory}/state.json`, '{"version": 1, "ow');
  expect(open(directory).warnings).toEqual([expect.stringContaining('is damaged')]);
  expect(readdirSync(directory)).toEqual(['state.json.damaged']);
});

test("a newer release's file is neither used nor overwritten", ({ directory }) => {
  const text = '{"version": 2, "memory": {"key": 1}}';
  writeFileSync(`${directory}/state.json`, text);
  const { state, warnings } = open(directory);
  expect(state.recall('key')).toBeUndefined();
  state.remember('key', 2);
  expect([textOf(`${directory}/state.json`), warnings]).toEqual([text, [expect.stringContaining('newer release')]]);
});

test('a read-only directory is not even made', ({ directory }) => {
  open(`${directory}/state`, true).state.remember('key', 1);
  expect(readdirSync(directory)).toEqual([]);
});

test('a directory that cannot be written costs one warning', ({ directory }) => {
  writeFileSync(`${directory}/file`, '');
  const { state, warnings } = open(`${directory}/file/state`);
  state.remember('a', 1);
  state.remember('b', 1);
  expect(warnings).toEqual([expect.stringContaining('cannot write state')]);
});

test('runs are disabled with a reason, and also where the file makes no sense', ({ directory }) => {
  expect(whyDisabled(directory)).toBeUndefined();
  disableRuns(directory, 'maintenance');
  expect(whyDisabled(directory).reason).toBe('maintenance');
  enableRuns(directory);
  expect(whyDisabled(directory)).toBeUndefined();
  mkdirSync(`${directory}/disabled.json`);
  expect(whyDisabled(directory).reason).toBe('no reason given');
});
