import { expect, test } from 'vitest';
import { load, said } from '../../support/catalogs.ts';

const TEMPLATES = {
  'print.liquid': '{{ token }}',
  'loop.liquid': '{% for each in token %}{{ each }}{% endfor %}',
  'test.liquid': '{% if token %}{{ token }}{% else %}none{% endif %}',
};

function using(entry, assignments) {
  const site = JSON.stringify({
    variables: {
      token: { __ptype: 'Sensitive', __pvalue: null },
      db: { host: 'a', password: '${{ token }}' },
      plain: assignments.length > 0 ? '' : null,
    },
    defines: {
      holder: {
        parameters: { secret: {} },
        resources: [{ type: 'file', title: '/a', parameters: { content: '${{ secret }}' } }],
      },
    },
    resources: [{ type: 'file', title: '/a', ...entry }],
  });
  return load({ 'site.json': site, ...TEMPLATES }, { assignments });
}

const content = (text) => ({ parameters: { content: text } });
const WAYS = [[], ['token='], ['token= \n']];

test.for([
  content('${{ token }}'),
  content('a${{ token }}'),
  content('${{ db.password }}'),
  content('${{ token | shell_quote }}'),
  content('${{ token | json }}'),
  content('${{ db | yaml }}'),
  content('${{ "print.liquid" | render }}'),
  content('${{ "loop.liquid" | render }}'),
  { ...content('${{ plain }}'), sensitive_parameters: ['content'] },
  { for_each: { each: '${{ token }}' } },
  { type: 'holder', parameters: { secret: '${{ token }}' } },
  { type: 'exec', title: '/bin/true', parameters: { environment: ['A=1', '${{ token }}'] } },
])('a secret that is missing or blank refuses %j', async (entry) => {
  for (const assignments of WAYS) expect(said(await using(entry, assignments)).join()).toMatch(/not supplied/);
});

test.for([
  [content('${{ db.host }}'), { content: 'a' }],
  [content('${{ token | default: "" }}'), { content: '' }],
  [content('${{ token | default: nil }}'), {}],
  [content('${{ "test.liquid" | render }}'), { content: 'none' }],
  [content({ __ptype: 'Sensitive', __pvalue: '' }), { content: '' }],
  [{ ...content('${{ token }}'), when: '${{ token }}' }, undefined],
  [{ ...content('${{ token }}'), virtual: true }, undefined],
])('it does not refuse %j', async ([entry, expected]) => {
  for (const assignments of WAYS) {
    const { problems, params } = await using(entry, assignments);
    expect([problems, params['File[/a]']]).toEqual([[], expected]);
  }
});

test('a misspelt name under sensitive_parameters is refused', async () => {
  const loaded = await using({ ...content('x'), sensitive_parameters: ['contnet'] }, []);
  expect(said(loaded).join()).toMatch(/File has no parameter 'contnet'.*did you mean 'content'/);
});
