import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSource } from '../../../src/catalog/source.ts';
import { json, load, said } from '../../support/catalogs.ts';
import { withFiles } from '../../support/scratch.ts';

const resources = [
  { type: 'Notify', title: 'second' },
  { type: 'Wrapper', title: 'w[1]' },
  { type: 'Notify', title: 'grüß' },
  { type: 'Notify', title: 'elsewhere', exported: true },
];
const pairs = [
  [resources[1], resources[2], 'contains'],
  [resources[1], resources[0], 'required-by'],
  [resources[3], resources[0], 'before'],
];
const flat = {
  name: 'h',
  resources: [{ ...resources[0], parameters: { require: 'wrapper[w[1]]' } }, ...resources.slice(1, 3)],
  edges: [{ source: 'Wrapper[w[1]]', target: 'Notify[grüß]' }],
};
const wire = {
  certname: 'h',
  resources,
  edges: pairs.map(([source, target, relationship]) => ({ source, target, relationship })),
};
const queried = {
  certname: 'h',
  resources: { data: resources },
  edges: {
    data: pairs.map(([a, b, relationship]) => ({
      source_type: a.type,
      source_title: a.title,
      target_type: b.type,
      target_title: b.title,
      relationship,
    })),
  },
};
const ORDER = ['Notify[grüß]', 'Notify[second]'];

test.for(
  Object.entries({
    flat,
    'Puppet 3': { document_type: 'Catalog', data: flat },
    'server v4': { catalog: flat },
    wire,
    'early wire': { data: wire },
    queried,
    'query list': [queried],
  }),
)('the %s envelope', async ([, catalog]) => {
  const { problems, order } = await json(catalog);
  expect([problems, order.filter((ref) => ref !== 'Notify[elsewhere]')]).toEqual([[], ORDER]);
});

const exporting = { name: 'h', resources: [resources[3]], edges: [] };

test.for([
  ['flat', exporting, true],
  ['Puppet 3', { document_type: 'Catalog', data: exporting }, true],
  ['server v4', { catalog: exporting }, true],
  ['wire', { ...exporting, certname: 'h' }, false],
  ['wire of version 4', { ...exporting, 'transaction-uuid': 'u' }, false],
  ['early wire', { metadata: { api_version: 1 }, data: exporting }, false],
  ['unnamed wire', { resources, edges: wire.edges }, false],
  ['queried', [queried], false],
])('whether the %s envelope applies an exported resource', async ([, catalog, isApplied]) => {
  const { graph } = await json(catalog);
  expect(graph.catalog.find('Notify', 'elsewhere').leftOut === undefined).toBe(isApplied);
});

test("any bytes in a string of Puppet's reach a file's content unchanged", async () => {
  const escaped = (byte) =>
    byte < 0x20 || byte === 0x22 || byte === 0x5c ? Buffer.from(`\\u00${byte.toString(16).padStart(2, '0')}`) : [byte];
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), async (bytes) => {
    const pson = Buffer.concat([
      Buffer.from('{"classes": [], "resources": [{"type": "File", "title": "/a", "parameters": {"content": "'),
      Buffer.from([...bytes].flatMap((byte) => [...escaped(byte)])),
      Buffer.from('"}}]}'),
    ]);
    const { params } = await load({ 'node.json': pson });
    expect(Buffer.from(params['File[/a]'].content)).toEqual(Buffer.from(bytes));
  });
  await fc.assert(property);
});

const text = JSON.stringify(flat, undefined, 1);
const utf16 = (content) => Buffer.from(content, 'utf16le');

test.for(
  Object.entries({
    'big-endian UTF-16': utf16(`\ufeff${text}`).swap16(),
    'log lines in UTF-16 with CRLF': utf16(
      `\ufeffWarning: old\n   (location: x)\nNotice: Compiled\n${text}`.replaceAll('\n', '\r\n'),
    ),
  }),
)('saved as %s', async ([, bytes]) => {
  expect(await load({ catalog: bytes })).toMatchObject({ problems: [], order: ORDER });
});

test.for(
  [
    [Buffer.from(text, 'latin1'), /:\d+ \| this line is not valid UTF-8/],
    ['{"resources": [\n{"type": "a",}]}', /:2 \| not valid JSON.*comma too many/],
    ['{"resources": []}\n{}', /:2 \| .*more text follows/],
    ['{"resources": [],\n "resources": []}', /:2 \| the key 'resources' is repeated/],
    [JSON.stringify([queried, queried]), /holds 2 catalogs/],
    ['{"certname": "h"}', /'resources' must be a list/],
    [utf16(text), /:1 \| not valid JSON/],
    [utf16(`\ufeff${text}`).subarray(0, -1), /not valid UTF-16/],
    ['{}', /not a catalog/],
    ['['.repeat(1e6) + ']'.repeat(1e6), /limit of 64/],
    [`{"edges": [], "resources": [${Array(200_001).fill('0')}]}`, /limit of 200,000/],
  ].map(([content, message]) => ({ content, message })),
)('refused: $message', async ({ content, message }) => {
  expect(said(await load({ 'site.json': content }))).toEqual([expect.stringMatching(message)]);
});

test('a file over 256 MiB, or a stream without end, is refused', () =>
  withFiles({ big: '' }, (directory) => {
    truncateSync(`${directory}/big`, 256 * 2 ** 20 + 1);
    for (const path of [`${directory}/big`, '/dev/zero']) expect(() => readSource(path)).toThrow('limit of 256 MiB');
  }));

test('a compiled catalog is taken literally', async () => {
  const { params } = await json({
    edges: [],
    resources: [{ type: 'file', title: '/a', parameters: { content: '${{ x }} $${{' } }],
  });
  expect(params['File[/a]'].content).toBe('${{ x }} $${{');
});

test('a duplicate names both places', async () => {
  const at = (line, title) => ({ type: 'File', title, file: 'a.pp', line, parameters: { path: '/a/' } });
  expect(said(await json({ edges: [], resources: [at(1, 'one'), at(2, 'two')] }))).toEqual([
    "a.pp:2 | '/a' is already declared by File[one] at a.pp:1",
  ]);
});

test.for([
  ['User', 'a', { comment: 'x:0:0' }],
  ['User', 'a', { password: 'x\nroot:y' }],
  ['User', '-o', {}],
  ['User', 'a', { groups: 'adm,sudo' }],
  ['User', 'a', { expiry: '2030-02-30' }],
  ['Mount', '/a', { options: 'ro\n/dev/x / ext4' }],
  ['Cron', 'a\n* * * * * x', {}],
  ['Cron', 'a', { environment: '* * * * * y' }],
  ['Host', 'a', { host_aliases: 'b\n192.0.2.1 c' }],
  ['Package', 'bash-', {}],
  ['Package', '-oDebug', {}],
  ['Service', 'ssh*', {}],
  ['Ssh_authorized_key', 'a', { user: 'a', key: 'x', options: 'a\nb' }],
  ['File', '/a', { mode: 420 }],
  ['File', '/a', { source: [] }],
])('text that would not stay text is refused: %s[%s] %j', async ([type, title, parameters]) => {
  const { order, problems } = await json({ resources: [{ type, title, parameters }] }, { skipUnsupported: true });
  const culprit = Object.keys(parameters).at(-1);
  const cause = culprit ? `^'${culprit}' ` : '^the title, which stands for';
  expect([order, problems]).toMatchObject([undefined, [{ severity: 'error', message: expect.stringMatching(cause) }]]);
});

test('whatever a catalog holds, it is loaded or refused, and never crashes the loader', async () => {
  const { providers } = await import('../../../providers/index.ts');
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom('/a', '${{ x }}', 'File[/a]', 'absent', true, { __ptype: 'Sensitive' }, { type: 'file' }),
  );
  const some = (names) => fc.dictionary(fc.constantFrom(...names), value, { maxKeys: 3 });
  const resource = fc
    .constantFrom(...providers.all())
    .chain(({ type, parameters }) =>
      fc
        .tuple(
          some([...Object.keys(parameters), 'require', 'alias', 'tag', 'constructor']),
          fc.oneof(
            { weight: 4, arbitrary: fc.constant({}) },
            some(['title', 'for_each', 'when', 'virtual', 'tags', 'parameters', 'sensitive_parameters']),
          ),
        )
        .map(([chosen, keys]) => ({ type, title: '/a', parameters: chosen, ...keys })),
    );
  const sections = fc.oneof(
    fc.constant({}),
    some(['edges', 'variables', 'defaults', 'defines', 'realize', 'collect', 'version']),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(resource, { maxLength: 3 }),
      sections,
      fc.boolean(),
      async (list, rest, skipUnsupported) => {
        const { order, problems } = await json({ resources: list, ...rest }, { skipUnsupported });
        expect(order === undefined).toBe(problems.some(({ severity }) => severity === 'error'));
      },
    ),
    { numRuns: 2000 },
  );
});

test('an edge to something undeclared is refused, but for the containers that every catalog has', async () => {
  const edges = [
    { source: 'Stage[main]', target: 'Class[main]' },
    { source: 'Class[main]', target: 'File[/lost]' },
  ];
  expect(said(await json({ resources: [], edges }))).toEqual([
    expect.stringContaining('File[/lost], which is not in the catalog'),
  ]);
});
