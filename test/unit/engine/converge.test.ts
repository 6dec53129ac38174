import { readdirSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Failure, Missing, NotReady } from '../../../src/common/problem.ts';
import { rewrite, run } from '../../../src/sdk/actions.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { test } from '../../support/directory.ts';
import { runEngine, textOf } from '../../support/engine.ts';

/** `Note[a]` keeps its `text`, or that of the note that it `copies`, in the file `a`. */
function noteIn(directory, capabilities = {}) {
  const pathOf = (name) => `${directory}/${name}`;
  return {
    type: 'Note',
    summary: '',
    parameters: { text: p.text('.'), copies: p.text('.'), fails: p.boolean('.') },
    *plan({ name, params }, { host }) {
      if (params.fails) throw new Failure('it was told to fail');
      const text = params.copies ? host.files.readText(pathOf(params.copies)) : (params.text ?? '');
      if (text === undefined) throw new Missing('there is nothing to copy');
      const from = host.files.readText(pathOf(name));
      if (from !== text)
        yield { what: 'text', from, to: text, showDiff: true, actions: [rewrite(pathOf(name), text, host)] };
    },
    *refresh() {
      yield { what: 'refresh', actions: [] };
    },
    ...capabilities,
  };
}

const apply = (directory, resources, options, capabilities) =>
  runEngine(directory, [noteIn(directory, capabilities)], resources, options);

test('resources go in catalog order unless a relationship says otherwise, and a second run changes nothing', async ({
  directory,
}) => {
  const catalog = { 'Note[a]': { copies: 'c', require: 'Note[c]' }, 'Note[b]': {}, 'Note[c]': { text: 'one' } };
  expect((await apply(directory, catalog)).lines).toEqual([
    'change Note[b] text',
    'change Note[c] text',
    'change Note[a] text',
  ]);
  expect(textOf(`${directory}/a`)).toBe('one');
  expect((await apply(directory, catalog)).lines).toEqual([]);
});

test('a failure skips what depends on it, and nothing else', async ({ directory }) => {
  const { lines, totals } = await apply(directory, {
    'Note[a]': { fails: true },
    'Note[b]': { require: 'Note[a]' },
    'Note[c]': { require: 'Note[b]' },
    'Note[d]': {},
  });
  expect(lines).toEqual([
    'error Note[a] it was told to fail',
    'skip Note[b] it depends on Note[a], which failed',
    'skip Note[c] it depends on Note[a], which failed',
    'change Note[d] text',
  ]);
  expect(totals).toMatchObject({ total: 4, failed: 1, skipped: 2, changed: 1 });
});

test('a dry run writes nothing, not even state, and later plans see what earlier ones would do', async ({
  directory,
}) => {
  const { events } = await apply(directory, { 'Note[a]': { text: 'one' }, 'Note[b]': { copies: 'a' } }, { noop: true });
  expect(events).toMatchObject([
    { to: 'one', noop: true },
    { to: 'one', noop: true },
  ]);
  expect(readdirSync(directory)).toEqual([]);
});

test('a resource marked noop is hidden from the others, and refreshes nothing', async ({ directory }) => {
  const { lines } = await apply(directory, {
    'Note[a]': { noop: true },
    'Note[b]': { copies: 'a', subscribe: 'Note[a]' },
  });
  expect(lines).toEqual(['change Note[a] text', 'error Note[b] there is nothing to copy']);
});

test('many changes cause one refresh', async ({ directory }) => {
  writeFileSync(`${directory}/c`, '');
  const { lines } = await apply(directory, {
    'Note[a]': {},
    'Note[b]': {},
    'Note[c]': { subscribe: ['Note[a]', 'Note[b]'] },
  });
  expect(lines).toEqual(['change Note[a] text', 'change Note[b] text', 'change Note[c] refresh']);
});

test('a refresh that could not run stays owed until it has', async ({ directory }) => {
  writeFileSync(`${directory}/b`, '');
  const catalog = (fails) => ({ 'Note[a]': {}, 'Note[b]': { subscribe: 'Note[a]', fails } });
  await apply(directory, catalog(true));
  expect((await apply(directory, catalog(false))).lines).toEqual(['change Note[b] refresh']);
  expect((await apply(directory, catalog(false))).lines).toEqual([]);
});

test('tags choose resources', async ({ directory }) => {
  const catalog = { 'Note[a]': { tag: 'web' }, 'Note[b]': { tag: ['web', 'slow'] }, 'Note[c]': {} };
  expect((await apply(directory, catalog, { tags: ['web'], skipTags: ['slow'] })).lines).toEqual([
    'change Note[a] text',
  ]);
});

test('a change that repairs drift is corrective, and one that the catalog asks for is not', async ({ directory }) => {
  await apply(directory, { 'Note[a]': { text: 'one' }, 'Note[b]': { text: 'one' } });
  writeFileSync(`${directory}/a`, 'drifted');
  const { events } = await apply(directory, { 'Note[a]': { text: 'one' }, 'Note[b]': { text: 'two' } });
  expect(events.map(({ corrective }) => corrective)).toEqual([true, false]);
});

test('once a file has held a secret, no diff of it shows', async ({ directory }) => {
  for (const name of ['a', 'b']) writeFileSync(`${directory}/${name}`, 'old\n');
  const secret = { __ptype: 'Sensitive', __pvalue: 'hunter2\n' };
  const first = await apply(directory, { 'Note[a]': { text: secret } }, { showDiff: true });
  expect(JSON.stringify(first.events)).not.toContain('hunter2');
  const { events } = await apply(
    directory,
    { 'Note[a]': { text: 'new\n' }, 'Note[b]': { text: 'new\n' } },
    { showDiff: true },
  );
  expect(events.map(({ diff }) => diff)).toEqual([undefined, expect.stringContaining('-old\n+new')]);
});

test('unreported actions are made, but are no change and refresh nothing', async ({ directory }) => {
  function* plan({ name }, { host }) {
    yield { unreported: [rewrite(`${directory}/${name}`, 'made', host)] };
  }
  const { lines } = await apply(directory, { 'Note[a]': {}, 'Note[b]': { subscribe: 'Note[a]' } }, {}, { plan });
  expect([lines, textOf(`${directory}/a`)]).toEqual([[], 'made']);
});

test('a failed action is thrown back into its plan, which may go on', async ({ directory }) => {
  function* plan(_, { fail }) {
    try {
      yield { what: 'first', actions: [run({ argv: ['false'] })] };
    } catch (error) {
      fail(error);
    }
    yield { what: 'second', actions: [] };
  }
  const { lines } = await apply(directory, { 'Note[a]': {} }, {}, { plan });
  expect(lines).toEqual(["error Note[a] 'false' returned 1 instead of 0", 'change Note[a] second']);
});

test('a batch holds the neighbours that are ready at once', async ({ directory }) => {
  const batches = [];
  function* plan(resources) {
    batches.push(resources.map(({ name }) => name));
  }
  const catalog = { 'Note[a]': {}, 'Note[b]': {}, 'Note[c]': { require: 'Note[b]' }, 'Note[d]': {} };
  await apply(directory, catalog, {}, { batching: { key: () => '', plan } });
  expect(batches).toEqual([
    ['a', 'b'],
    ['c', 'd'],
  ]);
});

test('nothing is written beneath a declared filesystem that is not mounted', async ({ directory }) => {
  const claims = ({ name }) => (name === 'share' ? [{ path: directory, kind: 'mounts' }] : []);
  const { lines } = await apply(
    directory,
    { 'Note[share]': { tag: 'later' }, 'Note[a]': {} },
    { skipTags: ['later'] },
    { footprint: claims },
  );
  expect(lines).toEqual([expect.stringMatching(/^error Note\[a\] .* is not mounted \(see Note\[share\]\)/)]);
  expect(textOf(`${directory}/a`)).toBeUndefined();
});

test('a run that is stopped makes no further change', async ({ directory }) => {
  const controller = new AbortController();
  const { plan: usual } = noteIn(directory);
  function* plan(resource, context) {
    yield* usual(resource, context);
    controller.abort('a test');
  }
  const { lines } = await apply(directory, { 'Note[a]': {}, 'Note[b]': {} }, { stop: controller.signal }, { plan });
  expect(lines).toEqual(['change Note[a] text']);
});

test('a resource that is not ready waits with its dependents, and fails only when nothing else gets anywhere', async ({
  directory,
}) => {
  const waiting = {
    *plan({ name, params }, { host }) {
      if (params.copies && host.files.readText(`${directory}/${params.copies}`) === undefined)
        throw new NotReady('no tool');
      yield { what: 'text', actions: [rewrite(`${directory}/${name}`, '', host)] };
    },
  };
  const catalog = {
    'Note[a]': { copies: 'c' },
    'Note[b]': { require: 'Note[a]' },
    'Note[c]': { copies: 'f' },
    'Note[d]': { copies: 'never' },
    'Note[e]': { require: 'Note[d]' },
    'Note[f]': {},
  };
  expect((await apply(directory, catalog, {}, waiting)).lines).toEqual([
    'change Note[f] text',
    'change Note[c] text',
    'change Note[a] text',
    'change Note[b] text',
    'error Note[d] no tool',
    'skip Note[e] it depends on Note[d], which failed',
  ]);
});

test('a late resource waits for postponed ones too', async ({ directory }) => {
  const waiting = noteIn(directory, {
    *plan({ name, params }, { host }) {
      if (params.copies && host.files.readText(`${directory}/${params.copies}`) === undefined)
        throw new NotReady('no tool');
      yield { what: 'text', actions: [rewrite(`${directory}/${name}`, '', host)] };
    },
  });
  const sweep = { ...waiting, type: 'Sweep', phase: 'purge' };
  const { lines } = await runEngine(directory, [waiting, sweep], {
    'Sweep[s]': {},
    'Note[a]': { copies: 'b' },
    'Note[b]': {},
  });
  expect(lines).toEqual(['change Note[b] text', 'change Note[a] text', 'change Sweep[s] text']);
});
