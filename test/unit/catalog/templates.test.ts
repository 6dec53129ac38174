import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { load, said, yaml } from '../../support/catalogs.ts';

const VARIABLES = `variables:
  n: 10
  nine: 9
  quoted: "80"
  mode: 0640
  release: 1.10
  off: no
  never: false
  nothing:
  list: [b, a, 10]
  ports: [100, 20, 3]
  key: prod
  map: { prod: 8, test: 1 }
  config: { port: 80, zip: "80", mode: 0640, ratio: 0.5, on: true, word: no, names: [a, b] }
  people: [{ name: bob, uid: 7, pass: !sensitive hunter2 }, { name: ada, uid: 12, pass: !sensitive hunter3 }]
  staff: [{ name: a, admin: yes, uid: "81" }, { name: b, admin: no }, { name: c }]
  typed: { one: 1.0, debug: False, text: "False", big: 12345678901234567890 }
  db: { host: db1, password: !sensitive hunter2 }
  vault: !sensitive { token: hunter2 }
  secrets: [!sensitive hunter2]
`;
const site = (content) =>
  `${VARIABLES}resources:\n  - { type: file, title: /a, parameters: { content: ${JSON.stringify(content)} } }`;
const rendering = (template, more = {}) =>
  load({ 'site.yaml': site('${{ "t/main.liquid" | render }}'), 't/main.liquid': template, ...more });
const contentOf = (result) => result.params['File[/a]']?.content ?? said(result);
const isSecret = ({ graph }) => graph.catalog.find('File', '/a').sensitive.includes('content');

describe('an expression', () => {
  test.for([
    ['list | join: ","', 'b,a,10'],
    ['map[key]', '8'],
    ['list[1]', 'a'],
    ['list.size', '3'],
    ['map.dev | default: 0', '0'],
    ['no.such.thing | default: "}}"', '}}'],
    ['never | default: true', 'false'],
    ['nothing | default: mode', '0640'],
    ['release | append: "-1"', '1.10-1'],
    ['ports | sort | join', '3 20 100'],
    ['n | times: 2 | plus: quoted', '100'],
    ['config | json', '{"port":80,"zip":"80","mode":"0640","ratio":0.5,"on":true,"word":"no","names":["a","b"]}'],
    ['map | yaml', 'prod: 8\ntest: 1'],
    ['map | yaml | indent: 4', 'prod: 8\n    test: 1'],
    ['map | keys | join', 'prod test'],
    ['people | where: "uid", 12 | map: "name" | first', 'ada'],
    ['n > nine', 'true'],
    ['staff | where: "admin" | map: "name" | join', 'a'],
    ['staff | reject: "admin" | map: "name" | join', 'b c'],
    ['staff | where: "admin", false | map: "name" | join', 'b'],
    ['staff | where: "uid", 81 | size', '1'],
    [`staff | where_exp: "u", "u.admin | default: false" | size`, '1'],
    ['off == false', 'true'],
    ['nothing == nil and list != empty', 'true'],
    ['(n == 1 and never) or n == 10', 'true'],
    ['map.size | default: "10G"', '10G'],
    ['map | size', '2'],
    ['n == nil or list == empty or key == blank', 'false'],
    ['(map.dev | default: false) or n == 10', 'true'],
    ['typed | json', '{"one":1.0,"debug":false,"text":"False","big":12345678901234567890}'],
    ['typed | yaml', 'one: 1.0\ndebug: false\ntext: "False"\nbig: 12345678901234567890'],
    ['quoted == 80', 'true'],
    ['release | version_at_least: "1.9"', 'true'],
  ])('%s', async ([expression, wanted]) => {
    const result = await yaml(site(`\${{ ${expression} }}`));
    expect(contentOf(result)).toBe(wanted);
    expect(isSecret(result)).toBe(false);
  });

  test.for([
    ['lst | join', /no variable 'lst' \| did you mean 'list'/],
    ['map[lst]', /no variable 'lst'/],
    ['map["dev"]', /'map' has no field 'dev'/],
    ['nothing | default: typo', /no variable 'typo'/],
    ['n nine', /not one value/],
    ['n + 1', /expected/],
    ['map.size', /'map' has no field 'size'/],
    ['n == 1 and never or n == 10', /parentheses/],
    ['list | append: "x"', /'append' needs text, and this is a list/],
    ['staff | map: "nme"', /in no item/],
    ['list | sum', /needs numbers/],
    ['release | version_at_least: 1.10', /put it in quotes/],
    ['list | join: ",', /quote is not closed/],
    ['key | plus: 1', /'plus' needs numbers/],
    ['n | divided_by: 0', /no result/],
    ['people | join', /'join' needs text, and this is a mapping/],
    ['key > 1', /only numbers/],
    ['list | sample', /no filter 'sample'/],
    ['map.constructor | json', /no field 'constructor'/],
    ['"../outside" | render', /cannot read the template/],
    ['"/etc/passwd" | render', /outside the catalog's own folders/],
    ['(1..99999999) | size', /more than the limit/],
  ])('%s is refused', async ([expression, message]) => {
    const problems = said(await yaml(site(`\${{ ${expression} }}`)));
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(problems[0]).toMatch(/^site.yaml:\d+ /);
  });

  test('a shell reads shell_quote back, and JSON and YAML read theirs', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.string({ unit: fc.constantFrom(...'a 1\'"$`\\\n*#:é-~'), maxLength: 6 }), { minLength: 1 }),
        async (words) => {
          const through = async (filter) =>
            contentOf(await yaml(site(`\${{ words | ${filter} }}\n`), { variables: { words } }));
          const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${await through('shell_quote')}`], {
            encoding: 'utf8',
          });
          expect(printed.split('\0').slice(0, -1)).toEqual(words);
          expect(JSON.parse(await through('json'))).toEqual(words);
          const options = { input: await through('yaml'), env: { ...process.env, LC_ALL: 'C.UTF-8' } };
          expect(
            JSON.parse(
              execFileSync('ruby', ['-ryaml', '-rjson', '-e', 'puts YAML.safe_load(STDIN.read).to_json'], options),
            ),
          ).toEqual(words);
        },
      ),
      { numRuns: 25 },
    ));
});

describe('a template', () => {
  test.for([
    ['{% if off %}a{% else %}{{ off }}{% endif %}', 'no'],
    ['{% unless off or never %}a{% endunless %}', 'a'],
    ['{% if map.dev | default: false %}a{% else %}b{% endif %}', 'b'],
    ['{% if map contains "prod" and list contains "10" %}a{% endif %}', 'a'],
    ['{% case quoted %}{% when 80 %}a{% else %}b{% endcase %}', 'a'],
    ['{% for pair in map %}{{ forloop.index }}:{{ pair[0] }}={{ pair[1] }} {% endfor %}', '1:prod=8 2:test=1 '],
    ['{{ mode }} {{ release }} ${{ "{" }}\n', '0640 1.10 ${\n'],
    [
      '{% assign x = 1 %}{% include "part" %} {% render "part", x: 2 %} {{ "part" | render: x: 3 }}',
      '1prod 2prod 3prod',
    ],
    ['{{ db.host }} {{ people | map: "name" | join }}', 'db1 bob ada'],
    ['', ''],
    ['{% unless n %}a{% elsif off %}b{% elsif n %}c{% else %}d{% endunless %}', 'c'],
    ['{% for x in n %}{% for y in never %}{{ x }}{{ y }}{% endfor %}{% endfor %}', '10false'],
    ['{% for x in n %}{{ x }}{% endfor %}{% for x in list reversed limit: 2 %}{{ x }}{% endfor %}', '10ab'],
    ['{% case off %}{% when false %}a{% endcase %}', 'a'],
  ])('%j', async ([template, wanted]) => {
    const result = await rendering(template, { 't/part': '{{ x }}{{ key }}' });
    expect(contentOf(result)).toBe(wanted);
    expect(isSecret(result)).toBe(false);
  });

  test.for([
    ['a\n{% if typo %}{% endif %}', /^t\/main.liquid:2 \| there is no variable 'typo'/],
    ['{% for p in people %}\n\n{{ p.nme }}{% endfor %}', /^t\/main.liquid:3 \| 'p.nme' has no value/],
    ['\n{% if n %}', /^t\/main.liquid:2 \| .*not closed$/],
    ['{% for p in people | reverse %}{% endfor %}', /:1 \| 'for' takes no filter/],
    ['{% for p in list if p %}{% endfor %}', /:1 \| 'for' takes no filter/],
    ['{% assign x = typo %}', /main.liquid:1 \| there is no variable 'typo'/],
    ['{% case n %}{% when typo %}{% endcase %}', /main.liquid:1 \| there is no variable 'typo'/],
    ['{% if n %}\n{% for p in list %}{{ n and n or n }}{% endfor %}{% endif %}', /:2 \| .*need parentheses/],
    ['{{ n nine }}', /main.liquid:1 \| this is not one value/],
    ['\n{{ staff | where_exp: "u", "u.admin" | size }}', /main.liquid:2 \| .*u.admin/],
    ['{{ list }}', /:1 \| this is a list/],
    ['{{ nothing }}', /:1 \| this is empty/],
    ['{% include "part" %}', /^t\/part:2 \| there is no filter 'nope'/],
    ['{% include "/etc/passwd" %}', /:1 \| .*outside/],
    ['{% layout "/etc/passwd" %}', /:1 \| .*outside/],
    ['{% include "main.liquid" %}', /without end/],
  ])('%j is refused', async ([template, message]) => {
    expect(said(await rendering(template, { 't/part': '\n{{ n | nope }}' }))).toEqual([expect.stringMatching(message)]);
  });

  test('names a file from its own folder, however it was reached', async () => {
    const result = await rendering('{% include "sub/a" %} {% render "sub/a" %} {% include "b" %}', {
      't/sub/a': '{% include "b" %}{% liquid render "../b" %}{{ "b" | render }}',
      't/sub/b': 'inner',
      't/b': 'OUTER',
    });
    expect(contentOf(result)).toBe('innerOUTERinner innerOUTERinner OUTER');
  });

  test("sees a define's parameters and the loops around it", async () => {
    const result = await load({
      'site.yaml': `defines:
  d:
    parameters: { size: {}, spare: { default: 2 } }
    resources:
      - { type: file, title: /a, for_each: { x: [5] }, parameters: { content: '\${{ "t" | render }}' } }
resources: [{ type: d, title: one, parameters: { size: 1 } }]`,
      t: '{{ title }} {{ size | json }} {{ spare | json }} {{ x | json }} {{ forloop.index }}',
    });
    expect(contentOf(result)).toBe('one 1 2 5 1');
  });
});

describe('a secret', () => {
  test.for([
    '{{ db.password | upcase | size }}',
    '{{ db | json }}',
    '{{ db | values | join }}',
    '{{ vault.token }}',
    '{{ secrets | first }}',
    '{{ people | map: "pass" | yaml }}',
    '{% for pair in db %}{{ pair[0] }}{% endfor %}',
    '{% if db.password == "x" %}{% endif %}',
    '{% capture c %}{{ db.password }}{% endcapture %}{{ c }}',
    '{{ people | where: "pass", "hunter2" | size }}',
  ])('makes %s secret', async (template) => {
    expect(isSecret(await rendering(template))).toBe(true);
  });

  test.for([
    '{{ map[db.password] }}',
    '{% include db.password %}',
    '{{ db.password | render }}',
    '{% assign q = db.password | prepend: "x | " %}{{ list | where_exp: "x", q }}',
    '{{ list | where_exp: "x", db.password }}',
  ])('is in no error of %s', async (template) => {
    const { problems } = await rendering(template);
    expect(problems).toHaveLength(1);
    expect(JSON.stringify(problems)).not.toContain('hunter');
  });

  test('that a filter only carries along leaves the rest usable', async () => {
    const { graph, order } = await yaml(`${VARIABLES}resources:
  - type: file
    title: /\${{ p.name }}
    for_each: { p: '\${{ people | sort: "uid" | reverse }}' }
    parameters: { content: "\${{ p.pass }}" }`);
    expect(order).toEqual(['File[/ada]', 'File[/bob]']);
    expect(graph.catalog.find('File', '/ada').sensitive).toEqual(['content']);
  });
});

describe('loops and conditions', () => {
  test('a loop offers its index, and a later loop may look an earlier one up', async () => {
    const { order } = await yaml(`variables: { by: { a: [x, y], b: [z] } }
resources:
  - type: notify
    title: "\${{ forloop.parentloop.index }}.\${{ forloop.index0 }} \${{ inner }} \${{ forloop.last }}"
    for_each: { outer: [a, b], inner: "\${{ by[outer] }}" }`);
    expect(order).toEqual(['Notify[1.0 x false]', 'Notify[1.1 y true]', 'Notify[2.0 z true]']);
  });

  const kept = async (when) => {
    const result = await yaml(`${VARIABLES}resources: [{ type: notify, title: a, when: ${when} }]`);
    return result.order ? result.order.length === 1 : said(result)[0];
  };

  test.for([
    ['{ n: { above: 9 } }', true],
    ['{ n: { above: 10 } }', false],
    ['{ n: { at_least: 10, below: "${{ quoted }}" } }', true],
    ['{ n: { not: { at_most: 10 } } }', false],
    ['{ release: { above: 1.9 } }', false],
    ['{ release: { version: { above: 1.9, below: 2 } } }', true],
    ['{ n: { version: { at_least: 10.0 } } }', true],
    ['"${{ n > nine and off }}"', false],
    ['{ db: { host: { above: 1 } } }', expect.stringMatching(/'db.host' is not a number/)],
    ['{ key: { above: 1 } }', expect.stringMatching(/'key' is not a number/)],
    ['{ n: { above: 1.2.3 } }', expect.stringMatching(/needs a number.*version/)],
    ['{ n: { at_lest: 1 } }', expect.stringMatching(/did you mean 'at_least'/)],
  ])('when: %s', async ([when, wanted]) => {
    expect(await kept(when)).toEqual(wanted);
  });
});

describe('data', () => {
  const files = {
    'site.yaml': `data: [host.yaml, "roles/\${{ role }}.yaml", missing.yaml, empty.yaml, common.json]
variables: { role: none, app: { user: www, port: 1, password: !sensitive unset }, raw: "\${{ undefined_here }}" }
resources: [{ type: file, title: /a, parameters: { content: "\${{ app.user }} \${{ app.port }} \${{ app.list | json }} \${{ raw }}" } }]`,
    'host.yaml': 'role: web\napp: { list: [1], password: hunter2 }',
    'roles/web.yaml': 'app: { port: 8080 }\nraw: "${{ role }} {{ role }}"',
    'empty.yaml': '',
    'common.json': '{"app": {"port": 80, "list": [2, 3]}}',
  };

  test('merges mappings, replaces the rest, and is never expanded', async () => {
    expect(contentOf(await load(files))).toBe('www 8080 [1] ${{ role }} {{ role }}');
  });

  test('with an empty key leaves the mapping beneath it', async () => {
    expect(contentOf(await load({ ...files, 'roles/web.yaml': 'app:\nraw: x' }))).toBe('www 80 [1] x');
  });

  test.for([
    ['u: [{ name: a, pw: !sensitive x }]', 'u: [{ name: b, pw: hunter2 }]', 'u.0.pw'],
    ['base: !sensitive x, u: "${{ base }}"', 'u: hunter2', 'u'],
    ['u: { pw: !sensitive x }', 'u: { pw: hunter2 }', 'u.pw'],
  ])('that overrides %s is secret', async ([declared, given, name]) => {
    const result = await load({
      'site.yaml': `data: [host.yaml, middle.yaml]\nvariables: { ${declared} }
resources: [{ type: file, title: /a, parameters: { content: "\${{ ${name} }}" } }]`,
      'host.yaml': given,
      'middle.yaml': 'u: plain',
    });
    expect([contentOf(result), isSecret(result)]).toEqual(['hunter2', true]);
  });

  test('loses to --var', async () => {
    const assignments = ['app={user: u, port: 2, list: []}', 'raw=${{ role }}'];
    expect(contentOf(await load(files, { assignments }))).toBe('u 2 [] ${{ role }}');
  });

  test('is explained, without its secrets', async () => {
    const { declared, directory } = await load(files);
    const explained = (name) =>
      declared.explain(name, (_text, isMarked) => isMarked).map((line) => line.replaceAll(`${directory}/`, ''));
    expect(explained('app.port')).toEqual([
      'app.port = 8080',
      '  from roles/web.yaml:1',
      '  beats common.json:1: 80',
      '  beats site.yaml:2: 1',
      'There is no missing.yaml.',
    ]);
    expect(explained('app')).toContain('app.password = [redacted]');
    expect(explained('app').join()).not.toMatch(/hunter2|unset/);
  });

  test.for([
    [{ 'common.json': '[1]' }, /common.json:1 \| a data file must be a mapping/],
    [{ 'host.yaml': 'a: [' }, /^host.yaml:1 \| not valid YAML/],
    [{ 'host.yaml': 'a: 1', 'common.json': '{"role": "web"}' }, /^site.yaml:1 \| .*a later file changes/],
  ])('%j is refused', async ([changed, message]) => {
    expect(said(await load({ ...files, ...changed }))).toEqual([expect.stringMatching(message)]);
  });
});
