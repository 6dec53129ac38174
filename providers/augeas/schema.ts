import * as v from 'valibot';
import * as p from '../../src/sdk/parameters.ts';
import { type Condition, parseCondition } from './onlyif.ts';
import { type Edit, parseEdit } from './syntax.ts';

const oneText = p.text('').schema;
const commands = p.kind(
  'commands, one a line or as a list',
  v.union(
    [
      v.pipe(
        oneText,
        v.transform((text) => text.split('\n')),
      ),
      p.list(p.text)('').schema,
    ],
    'must be text or a list',
  ),
);

export const parameters = {
  name: p.text('Any name; by default the title.'),
  changes: commands(
    '`set`, `setm`, `rm`, `clear`, `clearm`, `touch`, `ins`, `mv`, `rename`, `defvar` and `defnode`, as Puppet spells them.',
  ),
  context: p.line('What relative paths start from. Default: `/files` and `incl`.'),
  incl: p.matching('an absolute path', /^\/[^\0\r\n]*$/)('Load only this file, with `lens`. That is much faster.'),
  lens: p.word('The lens for `incl`, such as `Sysctl.lns`.'),
  onlyif: p.text('A `get`, `match` or `values` test that must hold.'),
  force: p.boolean('Count as a change even if no file changes.'),
  root: p.matching('an absolute path', /^(\/[^\0]*)?$/)('A directory that all files are beneath.'),
  load_path: p.list(p.line)(
    'More directories of lenses. Those of the modules in `--modulepath`, or that `agent pull` has synced, are searched too.',
  ),
  type_check: p.boolean('Type-check the lenses.'),
  show_diff: p.boolean('`false` marks the files secret.'),
  provider: p.implementation(['augeas'])('The only implementation.'),
  returns: p.ignored,
};

export type Params = p.ParamsOf<typeof parameters>;

export interface Script {
  context: string;
  edits: Edit[];
  condition: Condition | undefined;
}

export function scriptOf({
  changes = [],
  onlyif,
  incl,
  context: given = incl === undefined ? '' : `/files${incl}`,
}: Params): Script {
  const context = /^[^/$]/.test(given) ? `/files/${given}` : given;
  const edits = changes.filter((line) => line.trim() !== '').map((line) => parseEdit(line, context));
  return { context, edits, condition: onlyif?.trim() ? parseCondition(onlyif, context) : undefined };
}
