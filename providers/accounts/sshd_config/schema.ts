import * as v from 'valibot';
import { isMapping } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';

const item = v.pipe(
  v.unknown(),
  v.transform((value) => (typeof value === 'boolean' ? (value ? 'yes' : 'no') : value)),
  p.line('').schema,
);

/** One text stays apart from a list of one, since only a list's item is a name that may have spaces. */
const values = p.kind<string | string[]>(
  'one line of text, or a list',
  v.lazy((value) => (Array.isArray(value) ? v.array(item) : item)),
);

const condition = p.kind(
  'one line of text, or a mapping',
  v.pipe(
    v.unknown(),
    v.transform((value) => (isMapping(value) ? Object.entries(value).flat().join(' ') : value)),
    p.line('').schema,
  ),
);

const common = {
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  target: p.absolutePath('The file. Default: `/etc/ssh/sshd_config`.'),
  comment: p.line('Goes on the line above, after the name and a colon. An empty one is removed.'),
  provider: p.implementation(['augeas'])("The module's name for it. Augeas is not used."),
};

export const settingParameters = {
  name: p.line('The keyword, or any name if `key` is given; by default the title.'),
  key: p.word('The keyword, in any letter case.'),
  value: values('Required unless absent. `true` and `false` stand for `yes` and `no`.'),
  array_append: p.boolean('Add the values to those of a list, and take none away.'),
  condition: condition('The criteria of its `Match` block, such as `User ada Address 10.0.0.0/8`.'),
  ...common,
};

export const subsystemParameters = {
  name: p.word('Such as `sftp`; by default the title.'),
  command: p.line('What sshd runs for it. Required unless absent.'),
  ...common,
};

export type Params = p.ParamsOf<typeof settingParameters & typeof subsystemParameters>;
