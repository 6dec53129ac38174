import { expect, test } from 'vitest';
import { said, yaml } from '../../support/catalogs.ts';

const SITE = `variables:
  whole: { type: user, set: { shell: /bin/sh } }
  typo: { uid: { abov: 1 } }
  list: [a]
defines:
  app: { parameters: { port: {}, limits: {} } }
resources:
  - { type: user, title: eve, parameters: { ensure: present, uid: 5001 } }
  - { type: app, title: shop, parameters: { port: 80, limits: { files: 9 } } }
`;
const collecting = (collector) => yaml(`${SITE}collect:\n  - ${collector}`);

test.for([
  ['{ type: usr }', "there is no type 'Usr'"],
  ['{ type: group, where: { gdi: 1 } }', "no parameter 'gdi' to collect by"],
  ['{ type: group, set: { gdi: 1 } }', "no parameter 'gdi' to set"],
  ['{ type: group, set: [gid] }', "'set' must be a mapping"],
  ['{ type: group, where: { gid: { greater: 1 } } }', "a condition has no 'greater'"],
  ['{ type: user, where: { not: { uid: { any: [{ bellow: 1 }] } } } }', "did you mean 'below'"],
  ['{ type: user, where: { uid: { above: many } } }', "'above' needs a number"],
  ['{ type: package, where: { ensure: { version: { atleast: 1 } } } }', "did you mean 'at_least'"],
  ['{ type: package, where: { ensure: { version: 1 } } }', "'version' needs bounds"],
  ['{ type: user, where: "${{ typo }}" }', "did you mean 'above'"],
  ['{ type: app, where: { port: { greater: 1 } } }', "a condition has no 'greater'"],
  ['{ type: app, where: { limits: { files: { atmost: 1 } } } }', "did you mean 'at_most'"],
])('%s is refused', async ([collector, message]) => {
  expect(said(await collecting(collector)).join()).toContain(message);
});

test.for([
  '{ type: user, where: { uid: { above: 9000 }, shell: { not: /bin/sh } } }',
  '{ type: group, where: { gid: { at_least: 1 } }, set: { system: true } }',
  '{ type: app, where: { limits: { processes: { above: 1 } } } }',
])('%s may match nothing', async (collector) => {
  expect(said(await collecting(collector))).toEqual([]);
});

test.for(['"${{ whole }}"', '{ collect: { type: user, set: { shell: /bin/sh } } }'])('%s sets', async (collector) => {
  expect((await collecting(collector)).params['User[eve]'].shell).toBe('/bin/sh');
});

test.for([
  ['parameters: { require: ["User[eve]", { type: user, where: { uid: ">= 5" } }] }', 'cannot be compared'],
  ['parameters: { require: { type: user, where: { uid: { atleast: 5 } } } }', "did you mean 'at_least'"],
  ['when: { list: { contains: a } }', "a condition has no 'contains'"],
])('%s is refused', async ([rest, message]) => {
  expect(said(await yaml(`${SITE}  - { type: notify, title: a, ${rest} }`)).join()).toContain(message);
});

test('a collector finds a tag that an earlier one has set, and never its own holder', async () => {
  const { declared } = await yaml(`resources:
  - { type: notify, title: early, parameters: { require: { type: notify, where: { tag: new } } } }
  - { type: notify, title: setter, parameters: { require: { type: notify, where: { title: a }, set: { tag: new } } } }
  - { type: notify, title: late, parameters: { tag: new, require: { type: notify, where: { tag: new } } } }
  - { type: notify, title: a }
`);
  expect(declared.resources.find(({ title }) => title === 'late').parameters.require).toEqual(['Notify[a]']);
});
