import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect } from 'vitest';
import { providers } from '../../../providers/index.ts';
import { HIDDEN } from '../../../src/catalog/rich-data.ts';
import { prepare } from '../../../src/engine/prepare.ts';
import { checkoutsOf, inCheckout } from '../../../src/features/diff/checkouts.ts';
import { compareCatalogs } from '../../../src/features/diff/index.ts';
import { asJson, asMarkdown, asText } from '../../../src/features/diff/render.ts';
import { Reporter } from '../../../src/report/reporter.ts';
import { test } from '../../support/directory.ts';

/** Each side is a list of resources in YAML, a compiled catalog, or `{ site, ...files }`. A file may be `{ link }`. */
function compare(directory, ...sides) {
  const problems = [];
  const reporter = new Reporter([{ write: ({ message }) => problems.push(message) }]);
  const loaded = sides.map((side, index) => {
    const { site, ...files } = side.site === undefined ? { site: side } : side;
    const catalog = typeof site === 'string' ? 'site.yaml' : 'site.json';
    files[catalog] = typeof site === 'string' ? `resources: [${site}]` : JSON.stringify(site);
    for (const [name, content] of Object.entries(files)) {
      const path = `${directory}/${index}/${name}`;
      mkdirSync(dirname(path), { recursive: true });
      if (typeof content === 'object') symlinkSync(content.link, path);
      else writeFileSync(path, content);
    }
    const settings = { modulepath: [`${directory}/${index}/modules`] };
    return prepare(`${directory}/${index}/${catalog}`, { providers, settings, isOnlyCompared: true }, reporter);
  });
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return compareCatalogs(...loaded, reporter);
}

const linesOf = (differences) =>
  asText(differences, false)
    .split('\n')
    .slice(0, -1)
    .map((line) => line.trim());
const one = (type, title, parameters = '') => `{ type: ${type}, title: ${title}, parameters: { ${parameters} } }`;
const file = (parameters, title = '/a') => one('file', title, parameters);
const compiled = (resources, edges = []) => ({
  classes: [],
  resources: resources.map(([type, title, parameters]) => ({ type, title, parameters })),
  edges,
});
const B = file('', '/b');
const STAYS = ': no longer managed, and stays on the host unless a purge takes it';

describe('no change', () => {
  test.for([
    ['a mode', file('mode: 644, owner: root'), file('owner: [root], mode: "0644"')],
    ['the order', `${file('')}, ${B}`, `${B}, ${file('')}`],
    ['a title', file('path: /a/', 'config'), file('')],
    ['the order of groups', one('user', 'a', 'groups: [x, y]'), one('user', 'a', 'groups: [y, x]')],
    ['the end of an edge', `${file('require: "File[/b]"')}, ${B}`, `${file('')}, ${file('before: "File[/a]"', '/b')}`],
    [
      'the kind',
      one('user', 'a', 'uid: 1000'),
      compiled([
        ['Class', 'Main'],
        ['User', 'a', { uid: 1000 }],
      ]),
    ],
    [
      "PuppetDB's edges and aliases",
      `${file('path: /a, notify: "File[/b]"', 'a')}, ${B}`,
      {
        certname: 'x',
        ...compiled(
          [
            ['File', 'a', { path: '/a', alias: ['/a'] }],
            ['File', '/b'],
          ],
          [
            {
              source: { type: 'File', title: 'a' },
              target: { type: 'File', title: '/b' },
              relationship: 'subscription-of',
            },
          ],
        ),
      },
    ],
    ['the checkout', { site: file('source: f'), f: 'x' }, { site: file('source: ./f'), f: 'x' }],
    [
      'what is ignored',
      ...['1', '2'].map((text) => ({ site: file('source: d, recurse: true, ignore: "*.o"'), 'd/a.o': text })),
    ],
    ['a secret', file('content: !sensitive abcdef'), file('content: !sensitive abcdef')],
  ])('%s', ([, old, wanted], { directory }) => expect(compare(directory, old, wanted)).toEqual([]));
});

describe('a change', () => {
  const tree = file('source: d, recurse: true');
  const inModule = (text) => ({ site: file('source: "puppet:///modules/m/f"'), 'modules/m/files/f': text });
  const inClass = (name) =>
    compiled(
      [
        ['Class', 'Loud', { notify: 'File[/b]' }],
        ['Class', 'Quiet'],
        ['File', '/a'],
        ['File', '/b'],
      ],
      [{ source: `Class[${name}]`, target: 'File[/a]' }],
    );
  test.for([
    ['values', file('mode: 644'), file('mode: 600, noop: true'), ['mode: 0644 -> 0600', 'noop: (not set) -> true']],
    ['an edge', `${file('')}, ${B}`, `${file('notify: "File[/b]"')}, ${B}`, ['notify: (not set) -> File[/b]']],
    ['a container', inClass('Quiet'), inClass('Loud'), ['contained in: (not set) -> Class[Loud]']],
    [
      'a source',
      { site: file('source: f'), f: 'x\n' },
      { site: file('source: f'), f: 'y\n' },
      ['content:', '@@ -1,1 +1,1 @@', '-x', '+y'],
    ],
    ['a move into a source', file('content: x'), { site: file('source: f'), f: 'x' }, ['source: (not set) -> f']],
    ['a module', inModule('x'), inModule('y'), ['content: x -> y']],
    ["the host's file", file('source: /etc/passwd'), file('source: /etc/group'), ['source: /etc/passwd -> /etc/group']],
    [
      'a tree',
      { site: tree, 'd/gone': 'x', 'd/image': '\0a' },
      { site: tree, 'd/image': '\0b', 'd/link': { link: '/etc/passwd' } },
      [
        'content of gone: x -> (not set)',
        'content of image: (changed, binary)',
        'content of link: (new, a link to /etc/passwd)',
      ],
    ],
  ])('%s', ([, old, wanted, lines], { directory }) =>
    expect(linesOf(compare(directory, old, wanted))).toEqual(['~ File[/a]', ...lines]),
  );

  test('what is added and removed', ({ directory }) => {
    const old = [file(''), file('ensure: absent', '/b'), one('exec', '/bin/true')].join();
    expect(linesOf(compare(directory, old, { site: file('path: /c, source: f', 'c'), f: 'x' }))).toEqual([
      ...['+ File[c]', 'path: /c', 'source: f', 'content: x'],
      ...[`- File[/a]${STAYS}`, '- File[/b]', '- Exec[/bin/true]'],
    ]);
  });
});

describe('a secret shows as changed, and no more', () => {
  const hash = (word) => `"$6$saltsalt$${word}xxxxxxxx"`;
  const fragment = (word) => one('concat_fragment', 'f', `target: /a, content: ${word}`);
  const line = (word) => one('file_line', 'l', `path: /a, line: ${word}`);
  test.for([
    ['marked', (word) => file(`content: !sensitive ${word}`)],
    ['marked on one side', (word) => file(`content: ${word.endsWith('1') ? '!sensitive ' : ''}${word}`)],
    ['show_diff on one side', (word) => file(`content: ${word}, show_diff: ${word.endsWith('1')}`)],
    ['a password', (word) => one('user', 'a', `password: ${hash(word)}`)],
    ['a hash in a file', (word) => file(`content: ${hash(word)}`)],
    ['a key in a source', (word) => ({ site: file('source: f'), f: `-----BEGIN PRIVATE KEY-----\n${word}\n` })],
    [
      'a source without diffs',
      (word) => ({ site: `${file('source: f, show_diff: false')}, ${file('source: f', '/b')}`, f: word }),
    ],
    ['a name in a tree', (word) => ({ site: file('source: d, recurse: true'), 'd/.pgpass': word })],
    ['a name', (word) => file(`content: ${word}`, '/root/.netrc')],
    ['a URL', (word) => file(`source: "https://me:${word}@example.test/a"`)],
    ['a token in a URL', (word) => file(`source: "http://${word}@example.test/a"`)],
    ['a query', (word) => file(`source: "http://example.test/a?k=${word}"`)],
    ['a query in a text', (word) => file(`content: "a\\nurl http://example.test/a?k=${word}\\n"`)],
    ['a query in a title', (word) => one('exec', `"/bin/curl http://example.test/a?k=${word}"`)],
    ["the password of a module's type", (word) => compiled([['Db_user', 'u', { password_hash: word }]])],
    ['a URL in a command', (word) => one('exec', 'e', `command: "/bin/curl https://me:${word}@example.test/a"`)],
    [
      "a mount's options",
      (word) => one('mount', '/m', `ensure: mounted, device: //s/x, fstype: cifs, options: "password=${word}"`),
    ],
    ['a part of a secret file', (word) => `${one('concat_file', '/a', 'show_diff: false')}, ${fragment(word)}`],
    ['a line of a secret file', (word) => `${file('show_diff: false')}, ${line(word)}`],
    [
      'a command beside a secret',
      (word) => one('exec', 'e', `command: /bin/x ${word}, environment: !sensitive A=bcde`),
    ],
    ['an unknown type', (word) => compiled([['Thing', 't', { value: word, show_diff: false }]])],
    [
      "a function's argument",
      (word) =>
        compiled([
          [
            'File',
            '/a',
            { content: { __ptype: 'Deferred', name: 'f', arguments: [{ __ptype: 'Sensitive', __pvalue: word }] } },
          ],
        ]),
    ],
    [
      'inside a define',
      (word) =>
        compiled(
          [
            ['App::Site', 's', { word: { __ptype: 'Sensitive', __pvalue: word } }],
            ['File', '/a', { content: `w=${word}\n` }],
          ],
          [{ source: 'App::Site[s]', target: 'File[/a]' }],
        ),
    ],
  ])('%s', ([, make], { directory }) => {
    const pairs = [
      [make('s3cret1'), make('s3cret2')],
      [make('s3cret2'), make('s3cret1')],
    ];
    for (const [index, pair] of pairs.entries()) {
      const differences = compare(`${directory}/${index}`, ...pair);
      expect(differences).not.toEqual([]);
      expect(asJson(differences)).not.toContain('s3cret');
    }
  });
});

describe('what the values alone do not show', () => {
  const lines = (...titles) => titles.map((each) => one('file_line', each, `path: /${each[0]}, line: ${each}`)).join();
  const execs = (...titles) => titles.map((each) => one('exec', `/${each}`)).join();
  const user = (parameters) => one('user', 'a', parameters);
  const group = (parameters) => one('group', 'g', parameters);
  const stays = (name, what, wayOut) => `${name}: (${what} stays on the host; to take it away, set ${wayOut})`;
  const LOST = 'content: (no longer marked as secret)';
  test.for([
    ['only a query', ...[1, 2].map((n) => file(`source: "http://h/a?k=${n}"`)), ['source: changed (secret)']],
    ["a module's type", ...[1, 2].map((size) => compiled([['Thing', 't', { size }]])), ['size: 1 -> 2']],
    ['lines of one file', lines('a1', 'a2'), lines('a2', 'a1'), ['order: (now after File_line[a2])']],
    ['lines of two files', lines('a1', 'b1'), lines('b1', 'a1'), []],
    ['a command that moves far', execs(1, 2, 3, 4), execs(4, 1, 2, 3), ['order: (now after Exec[/4])']],
    ['a command between others', execs(1, 2), execs(1, 3, 2), []],
    [
      'a dropped group',
      user('groups: [x, y]'),
      user('groups: x'),
      ['groups: [x, y] -> x', stays('groups', 'y', "'membership: inclusive'")],
    ],
    [
      'a revoked group',
      ...['[x, y]', 'x'].map((each) => user(`membership: inclusive, groups: ${each}`)),
      ['groups: [x, y] -> x'],
    ],
    [
      'a dropped list',
      group('members: x'),
      group(''),
      ['members: x -> (not set)', stays('members', 'x', "'members: []' and 'auth_membership: true'")],
    ],
    [
      'a revoked member',
      ...['[x, y]', 'x'].map((each) => group(`auth_membership: true, members: ${each}`)),
      ['members: [x, y] -> x'],
    ],
    ['a lost mark', file('content: !sensitive abcdef'), file('content: abcdef'), [LOST]],
    [
      'a lost mark and a new value',
      file('content: !sensitive abcdef'),
      file('content: ghijkl'),
      ['content: changed (secret)', LOST],
    ],
    [
      'invisible characters',
      file('content: a b'),
      file('content: "\\ufeffa\\u00a0b\\u200d"'),
      ['content: a b -> "\\ufeffa\\u00a0b\\u200d"'],
    ],
  ])('%s', ([, old, wanted, expected], { directory }) =>
    expect(linesOf(compare(directory, old, wanted)).slice(1)).toEqual(expected),
  );
});

test.for([
  ["a written catalog's unknown type", one('thing', 't'), /not supported/],
  ['a secret that compile has hidden', compiled([['File', '/a', { content: HIDDEN }]]), /content/],
])('%s is an error', ([, side, message], { directory }) =>
  expect(() => compare(directory, side, side)).toThrow(message),
);

test("a catalog's text stays text", ({ directory }) => {
  const differences = compare(directory, '', compiled([['File', '/`a`\n@b', { content: '```\n<b>\x1b[2J\u202e\n' }]]));
  expect(asMarkdown(differences).split('\n')).toEqual([
    ...['1 added, 0 changed, 0 removed.', '', '**Added** `` File[/`a`\\n@b] ``', ''],
    ...['````diff', '+content:', '@@ -0,0 +1,2 @@', '+```', '+<b>\\x1b[2J\\u202e', '````'],
  ]);
  expect(linesOf(differences).at(-1)).toBe('+<b>\\x1b[2J\\u202e');
});

test("a flag's directory is each checkout's own", ({ directory }) => {
  const [inner, outer] = [`${directory}/base`, directory];
  for (const each of [inner, outer]) mkdirSync(`${each}/modules`, { recursive: true });
  const checkouts = checkoutsOf(`${inner}/manifests/site.pp`, `${outer}/manifests/site.pp`, false);
  expect(checkouts).toEqual([inner, outer]);
  for (const given of ['modules', `${inner}/modules`, `${outer}/modules`])
    for (const own of checkouts) expect(inCheckout(`${given}:/usr`, own, checkouts)).toBe(`${own}/modules:/usr`);
});
