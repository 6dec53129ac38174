import { symlinkSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { withDefinitions } from '../../../src/catalog/definitions.ts';
import { Providers } from '../../../src/sdk/providers.ts';
import { test } from '../../support/directory.ts';
import { runEngine, textOf } from '../../support/engine.ts';

/** `Counter[a]` keeps a number in the file `a`. */
const counterIn = (directory, overrides) => ({
  type: 'counter',
  summary: 'A number.',
  properties: { count: { type: 'integer', required: true, doc: 'The number.' } },
  files: ({ name }) => [`${directory}/${name}`],
  get({ name }, host) {
    const count = host.readFile(`${directory}/${name}`);
    return count === undefined ? undefined : { count };
  },
  set: ({ name, count }) => [{ write: `${directory}/${name}`, content: String(count) }],
  remove: ({ name }) => [{ remove: `${directory}/${name}` }],
  ...overrides,
});
const apply = (directory, parameters, overrides, options) =>
  runEngine(
    directory,
    withDefinitions(new Providers(), [counterIn(directory, overrides)]).all(),
    { 'Counter[a]': parameters },
    options,
  );

test('a thing is made, left alone, changed and removed', async ({ directory }) => {
  const seen = [];
  for (const parameters of [{ count: 1 }, { count: '1' }, { count: 2 }, { ensure: 'absent' }, { ensure: 'absent' }]) {
    const { events } = await apply(directory, parameters);
    seen.push([events.map(({ what, from, to }) => `${what} ${from} ${to}`).join(), textOf(`${directory}/a`)]);
  }
  expect(seen).toEqual([
    ['ensure absent present', '1'],
    ['', '1'],
    ['count 1 2', '2'],
    ['ensure present absent', undefined],
    ['', undefined],
  ]);
});

test('a dry run makes no operation, and does not hold that against the type', async ({ directory }) => {
  const set = () => [{ run: ['touch', `${directory}/a`] }];
  const { lines } = await apply(directory, { count: 1 }, { set }, { noop: true });
  expect([lines, textOf(`${directory}/a`)]).toEqual([['change Counter[a] ensure'], undefined]);
});

test.for([
  [{}, "the parameter 'count' is required"],
  [{ count: 'many' }, '\'count\' is "many", but must be a whole number'],
  [{ count: 1, cuont: 1 }, "the parameter 'cuont' is unknown or not supported"],
])('the declaration %j is refused', async ([parameters, message], { directory }) => {
  expect(await apply(directory, parameters)).toMatchObject({
    lines: [`error Counter[a] ${message}`],
    totals: undefined,
  });
});

test.for([
  ['a set that has no effect', { set: () => [{ run: ['true'] }] }, "after set(), 'count' is 1, not 2"],
  ['a set with nothing to do', { set: () => [] }, "'count' differs, but set() gave nothing to do"],
  ['a set that returns nothing', { set() {} }, 'what set() returns must be a list of operations'],
  [
    'a relative path',
    { set: () => [{ remove: 'a' }] },
    "item 1 of what set() returns: 'remove' must be an absolute path",
  ],
  ['a misspelt key', { set: () => [{ run: ['true'], imput: '' }] }, "item 1 of what set() returns: 'imput' is unknown"],
  ['a misspelt property', { get: () => ({ cuont: 1 }) }, "get() returned 'cuont', which is no property of the type"],
  [
    'a query that is not awaited',
    { get: (_, host) => host.query(['true']).status },
    'get() returned before its query had an answer',
  ],
  ['a get that throws', { get: () => Promise.reject(new Error('no luck')) }, 'no luck'],
])('%s fails the resource', async ([, overrides, message], { directory }) => {
  writeFileSync(`${directory}/a`, '1');
  expect((await apply(directory, { count: 2 }, overrides)).lines.at(-1)).toBe(`error Counter[a] ${message}`);
});

test('a secret shows neither as it was nor as it is to be, nor in a failing command', async ({ directory }) => {
  writeFileSync(`${directory}/a`, '111');
  const properties = { count: { type: 'integer', secret: true, doc: 'A PIN.' } };
  const changed = await apply(directory, { count: 222 }, { properties }, { showDiff: true });
  const set = ({ count }) => [{ run: ['sh', '-c', 'cat; exit 1'], input: String(count) }];
  const failed = await apply(directory, { count: 333 }, { properties, set });
  expect([changed.lines, failed.lines]).toEqual([
    ['change Counter[a] count'],
    ["error Counter[a] '[redacted]' returned 1 instead of 0"],
  ]);
  expect(JSON.stringify([changed.events, failed.events]).replaceAll(directory, '')).not.toMatch(/111|222|333/);
});

test.for([
  [{ get: undefined }, "the type counter: 'get' is missing"],
  [{ gte() {} }, "the type counter: 'gte' is unknown"],
  [{ properties: { a: { type: 'text', secret: true, default: 'a', doc: 'A.' } } }, 'cannot have a default'],
  [{ type: 'class' }, 'there is a type class already'],
  [{ properties: { a: { type: 'string', doc: 'A.' } } }, "'properties.a.type' must be text, line, word, path, integer"],
  [{ properties: { notify: { type: 'text', doc: 'A.' } } }, "the name 'notify' is taken"],
  [{ properties: { a: { type: 'boolean', default: 2, doc: 'A.' } } }, "the default of 'a' must be true or false"],
])('a definition with %o is refused', ([overrides, message]) => {
  expect(() => withDefinitions(new Providers(), [counterIn('/', overrides)])).toThrow(message);
});

test('each operation sees what the earlier ones did, and is reported', async ({ directory }) => {
  writeFileSync(`${directory}/target`, '1');
  symlinkSync('target', `${directory}/a`);
  const [a, d] = [`${directory}/a`, `${directory}/d`];
  const set = () => [
    { run: ['mkdir', d] },
    { mkdir: d },
    { remove: d },
    { remove: d },
    { remove: a },
    { write: a, content: '2' },
  ];
  const { lines } = await apply(directory, { count: 2 }, { set });
  expect(lines.map((line) => line.split(' ').at(-1))).toEqual(['command', 'ensure', 'ensure', 'count']);
  expect([textOf(a), textOf(`${directory}/target`)]).toEqual(['2', '1']);
});

test("get may say that a thing is absent as Puppet's types do", async ({ directory }) => {
  const get = (_, host) => ({ ensure: host.stat(`${directory}/a`) ? 'present' : 'absent' });
  expect((await apply(directory, {}, { properties: {}, get })).lines).toEqual(['change Counter[a] ensure']);
});

test('what is made from a secret file is secret too', async ({ directory }) => {
  writeFileSync(`${directory}/a`, '1\n');
  writeFileSync(`${directory}/key`, 'PrivateKey = hunter2\n');
  function set(_, host) {
    const key = host.readFile(`${directory}/key`).slice('PrivateKey = '.length);
    return [
      { write: `${directory}/a`, content: key },
      { run: ['sh', '-c', 'cat; exit 1'], input: key },
    ];
  }
  const { events, lines } = await apply(directory, { count: 2 }, { set }, { showDiff: true });
  expect(lines).toEqual(['change Counter[a] content', "error Counter[a] '[redacted]' returned 1 instead of 0"]);
  expect(JSON.stringify(events)).not.toContain('hunter2');
});

test('operations that were cut short are made again, though get is content', async ({ directory }) => {
  const set = () => [
    { write: `${directory}/a`, content: '1' },
    { run: ['cp', `${directory}/needed`, `${directory}/built`] },
  ];
  const attempt = async () =>
    (await apply(directory, { count: 1 }, { set })).lines.map((line) => line.replace(/ '.*/, ''));
  expect([await attempt(), await attempt()]).toEqual([
    ['change Counter[a] content', 'error Counter[a]'],
    ['error Counter[a]'],
  ]);
  writeFileSync(`${directory}/needed`, '');
  expect([await attempt(), await attempt()]).toEqual([['change Counter[a] retry'], []]);
});

test('a link is made and seen, even one that leads nowhere', async ({ directory }) => {
  const get = (_, host) => host.readLink(`${directory}/a`) && { count: host.readLink(`${directory}/a`) };
  const set = ({ count }) => [{ link: `${directory}/a`, target: String(count) }];
  const runs = [];
  for (const parameters of [{ count: 1 }, { count: 1 }, { ensure: 'absent' }])
    runs.push((await apply(directory, parameters, { get, set })).lines);
  expect(runs).toEqual([['change Counter[a] ensure'], [], ['change Counter[a] ensure']]);
});

test('the message of an error is withheld where the type has a secret', async ({ directory }) => {
  const properties = { count: { type: 'integer', secret: true, doc: 'A PIN.' } };
  const { lines } = await apply(directory, {}, { properties, get: () => Promise.reject(new Error('it is 111')) });
  expect(lines).toEqual(['error Counter[a] get() failed; its message may quote a secret']);
});
