import { describe, expect, test } from 'vitest';
import { exportCatalog } from '../../../src/catalog/export.ts';
import { json, load, said, yaml } from '../../support/catalogs.ts';

describe('YAML as people type it', () => {
  test('scalars mean what was typed, with a BOM and CRLF too', async () => {
    const text = `\ufeffx-base: &base { mode: 0640, replace: no, force: "true" }
resources:
  - { type: file, title: /a, parameters: { <<: *base, content: 1.10, owner: 007 } }
  - { type: FILE, title: /b, parameters: { <<: [*base], mode: 755, content: True } }
  - { type: notify, title: 1e3 }
  - { type: mount, title: /m, parameters: { atboot: yes, pass: 2 } }
`;
    expect((await yaml(text.replaceAll('\n', '\r\n'))).params).toEqual({
      'File[/a]': { mode: '0640', replace: false, force: true, content: '1.10', owner: ['007'] },
      'File[/b]': { mode: '0755', replace: false, force: true, content: 'True' },
      'Notify[1e3]': {},
      'Mount[/m]': { atboot: 'yes', pass: 2 },
    });
  });

  test.for([
    ['resources:\n\t- type: file', /:2 \| .*tab/],
    ['resources:\n  - type: file\n    type: user', /:3 \| the key 'type' is repeated; it is also on line 2/],
    ['resources:\n  - { type: file, title: ${{ x }} }', /:2 \| .*put quotes/],
    ['resources:\n  - { type: file, title: /a, parameters: { require: [File[/b]] } }', /:2 \| .*put quotes/],
    ['resources: []\n---\nresources: []', /second document/],
    ['resources:\n  - type: user\n    title: a\n    parameters:\n      comment: !x', /:5 \| .*YAML tag/],
    ['resources:\n  - type: file\n    title: /a\n    mode: 644', /:4 \| .*belongs under 'parameters'/],
    ['resorces: []', /did you mean 'resources'/],
    ['resources:\n  - { type: fiel, title: /a }', /did you mean 'File'/],
    ['resources:\n  - { type: notify, title: a, when: stage == prod }', /no expression language/],
    ['resources:\n  - { type: notify, title: "${{ a | upcas }}" }', /no filter 'upcas'.*did you mean 'upcase'/],
    ['variables: { a: [1] }\nresources:\n  - { type: notify, title: "x${{ a }}" }', /'a' is a list/],
    ['variables: { a: "${{ b }}", b: "${{ a }}" }\nresources: [{ type: notify, title: "${{ a }}" }]', /a -> b -> a/],
    [
      'realize: ["Notify[tpyo]"]\nresources: [{ type: notify, title: typo, virtual: yes }]',
      /:1 \| cannot realize.*Notify\[typo\]/,
    ],
    ['collect: [{ type: user, where: { grops: a } }]', /did you mean 'groups'/],
    ['defines: { file: {} }', /built-in/],
  ])('%j', async ([text, message]) => {
    expect(said(await yaml(text))).toEqual([expect.stringMatching(message)]);
  });
});

test('a stage orders the instances that name it, and lines may end in CR alone', async () => {
  const { order } = await yaml(
    `defines: { d: { resources: [{ type: notify, title: "\${{ title }}" }] } }
resources:
  - { type: d, title: late, parameters: { stage: last } }
  - { type: stage, title: last, parameters: { require: "D[early]" } }
  - { type: d, title: early }`.replaceAll('\n', '\r'),
  );
  expect(order).toEqual(['Notify[early]', 'Notify[late]']);
});

test('variables keep their type alone, can be overridden, and leave other dollars be', async () => {
  const files = {
    'site.yaml': `variables: { who: nobody, groups: [adm, "\${{ extra }}"], extra: staff, deep: { list: [a, b] } }
resources:
  - { type: user, title: "\${{ who }}", parameters: { groups: "\${{ groups }}", comment: "$HOME \${X} $\${{ a }} \${{deep.list.1}}" } }
  - { type: notify, title: n, parameters: { message: "\${{ facts.processors.count }}" } }`,
  };
  const { params } = await load(files, { assignments: ['who=ada', 'extra=users'] });
  expect(params['User[ada]']).toEqual({ groups: ['adm', 'users'], comment: '$HOME ${X} ${{ a }} b' });
  expect(params['Notify[n]'].message).toBeGreaterThan(0);
});

test('`when` takes a value or a where', async () => {
  const conditions = [
    'true',
    'no',
    'null',
    '[]',
    '"${{ off }}"',
    '{ stage: prod }',
    '{ stage: { not: prod } }',
    '{ roles: web }',
    '{ any: [{ stage: dev }, { os.id: debian }] }',
    '{ not: { roles: db } }',
    '{ stage: { any: [dev, test] } }',
  ];
  const { order } = await yaml(
    `variables: { stage: prod, roles: [web, db], os: { id: debian }, off: true }\nresources:\n${conditions.map((when, n) => `- { type: notify, title: ${n}, when: ${when} }`).join('\n')}`,
    { assignments: ['off=false'] },
  );
  expect(order).toEqual(['Notify[0]', 'Notify[5]', 'Notify[7]', 'Notify[8]']);
});

test('an error gives its line, the loop values and the chain of defines', async () => {
  const { problems } = await yaml(`defines:
  inner:
    resources:
      - type: file
        title: /\${{ title }}
        parameters:
          onwer: root
  outer:
    resources: [{ type: inner, title: "\${{ title }}" }]
resources:
  - { type: outer, title: "\${{ stage }}", for_each: { stage: [dev] } }`);
  expect(problems).toMatchObject([
    {
      resource: 'File[/dev]',
      hint: expect.stringContaining("did you mean 'owner'"),
      location: {
        file: 'site.yaml',
        line: 7,
        text: 'onwer: root',
        trail: [
          'in Inner[dev], declared at site.yaml:9',
          'in Outer[dev], declared at site.yaml:11',
          'with stage = dev',
        ],
      },
    },
  ]);
});

test('mistakes of the expansion and of validation are reported together', async () => {
  const result = await yaml(`defines: { d: { parameters: { size: {} } } }
resources:
  - { type: d, title: a, parameters: { szie: 1 } }
  - { type: notify, title: "\${{ nothing }}" }
  - { type: file, title: relative }`);
  expect(said(result).join('\n')).toMatch(/szie.*'size'\?\n.*'size' is required\n.*no variable 'nothing'\n.*absolute/);
});

test('includes are read once, relative to their file, as are sources; the includer wins', async () => {
  const { params, directory } = await load({
    'site.yaml': 'include: [lib*/*.yaml, "*.{yaml,json}"]\nvariables: { v: site }\ndefaults: { file: { mode: 600 } }',
    'lib[1]/a.yaml':
      'include: ../common.json\nvariables: { v: lib }\ndefaults: { file: { mode: 644, owner: a } }\nresources: [{ type: file, title: "/${{ v }}", parameters: { source: files/x } }]',
    'lib[1]/b.yaml': 'include: ["../*.json"]',
    'common.json': '{"resources": [{"type": "file", "title": "/common", "parameters": {"owner": null}}]}',
  });
  expect(params).toEqual({
    'File[/common]': { mode: '0600' },
    'File[/site]': { mode: '0600', owner: ['a'], source: [`${directory}/lib[1]/files/x`] },
  });
});

test('a collector realizes, sets, and serves as a relationship target', async () => {
  const { order, params } = await yaml(`defines:
  site: { parameters: { port: { default: 80 }, url: { default: "\${{ title }}:\${{ port }}" } }, resources: [{ type: notify, title: "\${{ url }}" }] }
collect: [{ type: site, where: { tag: secure }, set: { port: 443 } }]
resources:
  - { type: notify, title: last, parameters: { require: { type: group, where: { title: { not: unused } } }, before: "Group[unused]" } }
  - { type: group, title: [a, unused], virtual: true }
  - { type: site, title: shop, virtual: true, parameters: { tag: [secure] } }
  - { type: site, title: blog, virtual: true }`);
  expect(order).toEqual(['Group[a]', 'Notify[last]', 'Notify[shop:443]']);
  expect(params).not.toHaveProperty(['Group[unused]']);
});

test('identical declarations merge however they are spelled, and answer to both titles', async () => {
  const { order, problems } = await yaml(`resources:
  - { type: notify, title: n, parameters: { require: "File[other]" } }
  - { type: file, title: /a, parameters: { force: yes, owner: root, mode: 755 } }
  - { type: file, title: other, parameters: { path: /a/, owner: [root], force: true, mode: "0755" } }`);
  expect([problems, order]).toEqual([[], ['File[/a]', 'Notify[n]']]);
});

test('what compile prints loads to the same resources in the same order, secrets still marked', async () => {
  const first = await yaml(`variables: { token: !sensitive hunter2 }
defines: { d: { resources: [{ type: file, title: /shared }, { type: file, title: "/\${{ title }}", parameters: { content: "$\${{ \${{ token }}" } }] } }
resources:
  - { type: d, title: a, parameters: { require: "D[b]" } }
  - { type: d, title: b }
  - { type: file, title: /binary, parameters: { content: !!binary AP8K } }`);
  const compiled = exportCatalog(first.declared);
  const second = await json(compiled);
  expect(first.order).toEqual(['File[/shared]', 'File[/b]', 'File[/a]', 'File[/binary]']);
  expect([second.order, second.params]).toEqual([first.order, first.params]);
  expect(second.params['File[/binary]'].content).toEqual(Buffer.of(0, 255, 10));
  expect(compiled.resources.find(({ title }) => title === '/a')).toMatchObject({
    parameters: { content: '${{ hunter2' },
    sensitive_parameters: ['content'],
  });
});

describe('limits', () => {
  const doubling = (line) => Array.from({ length: 40 }, (_, n) => line(n + 1, n)).join('\n');
  const thousand = `variables: { k: [${Array.from({ length: 1000 }, (_, n) => n)}] }\n`;

  test.for(
    Object.entries({
      'an endless define': [
        'defines: { d: { resources: [{ type: d, title: ["${{ title }}a", "${{ title }}b"] }] } }\nresources: [{ type: d, title: x }]',
        'limit of 64',
      ],
      'a define inside itself': [
        'defines: { d: { resources: [{ type: d, title: x }] } }\nresources: [{ type: d, title: x }]',
        'limit of 64',
      ],
      'a runaway product': [
        `${thousand}resources: [{ type: notify, title: x, for_each: { a: "\${{ k }}", b: "\${{ k }}", c: "\${{ k }}" } }]`,
        'limit of 200,000',
      ],
      'a runaway product of defines': [
        `${thousand}defines: { d: { resources: [{ type: notify, title: "\${{ title }} \${{ b }}", for_each: { b: "\${{ k }}" } }] } }\nresources: [{ type: d, title: "\${{ k }}" }]`,
        'limit of 200,000',
      ],
      'defines that double': [
        `resources: [{ type: d40, title: x }]\ndefines:\n  d0: {}\n${doubling((n, m) => `  d${n}: { resources: [{ type: d${m}, title: ["\${{ title }}a", "\${{ title }}b"] }] }`)}`,
        'limit of 200,000',
      ],
      'an alias bomb': [`x-0: &a0 [x]\n${doubling((n, m) => `x-${n}: &a${n} [*a${m}, *a${m}]`)}`, 'limit of 256 MiB'],
      'a variable bomb': [
        `resources: [{ type: notify, title: "\${{ v40 }}" }]\nvariables:\n  v0: x\n${doubling((n, m) => `  v${n}: \${{ v${m} }}\${{ v${m} }}`)}`,
        'limit of 256 MiB',
      ],
      'deep nesting': [`resources: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'limit of 64'],
    }),
  )('%s', async ([, [text, limit]]) => {
    expect(said(await yaml(text))).toEqual([expect.stringContaining(limit)]);
  });

  test('an include loop', async () => {
    expect(said(await load({ 'a.yaml': 'include: b.yaml', 'b.yaml': 'include: a.yaml' }))).toEqual([
      expect.stringMatching(/^b.yaml:1 .*loop.*a.yaml -> b.yaml -> a.yaml/),
    ]);
  });

  test('a product of 100,000 is within them', async () => {
    const { order } = await yaml(
      `${thousand}resources: [{ type: file, title: "/\${{ a }}/\${{ b }}", for_each: { a: "\${{ k }}", b: [${Array.from({ length: 100 }, (_, n) => n)}] } }]`,
    );
    expect([order.length, order.at(-1)]).toEqual([100_000, 'File[/999/99]']);
  });
});

test('an alias that two virtual resources share realizes neither', async () => {
  const file = (title) => `{ type: file, title: ${title}, virtual: true, parameters: { alias: x } }`;
  const loaded = await yaml(`realize: ['File[x]']\nresources: [${file('/a')}, ${file('/b')}]`);
  expect(said(loaded)).toEqual([expect.stringContaining('cannot realize File[x]')]);
});
