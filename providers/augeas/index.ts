// augtool only ever sees private copies. What it makes of them is then written like any other file,
// which gives a true dry run, diffs, backups and atomic replacement.
import * as v from 'valibot';
import { unique } from '../../src/common/collections.ts';
import { childOf, componentsOf, tidyPath } from '../../src/common/paths.ts';
import { Failure, Missing, reasonOf } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import { withScratchRoot } from '../../src/host/scratch.ts';
import type { Provider, Resource } from '../../src/provider/contract.ts';
import * as p from '../../src/provider/parameters.ts';
import { afterPackage, afterUsing } from '../shared/order.ts';
import { rewrite } from '../shared/text-file.ts';
import { type Condition, parseCondition, parseMatches } from './onlyif.ts';
import { type Edit, parseEdit, quotePath, quoteText } from './syntax.ts';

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

const parameters = {
  name: p.text('Any name; by default the title.'),
  changes: commands(
    '`set`, `setm`, `rm`, `clear`, `clearm`, `touch`, `ins`, `mv`, `rename`, `defvar` and `defnode`, as Puppet spells them.',
  ),
  context: p.line('What relative paths start from. Default: `/files` and `incl`.'),
  incl: p.matching('an absolute path', /^\/[^\0\r\n]*$/)('Load only this file, with `lens`. That is much faster.'),
  lens: p.word('The lens for `incl`, such as `Sysctl.lns`.'),
  onlyif: p.text('A `get`, `match` or `values` test that must hold.'),
  force: p.boolean('Count as a change even if no file changes.'),
  root: p.absolutePath('A directory that all files are beneath.'),
  load_path: p.list(p.line)('More directories of lenses.'),
  type_check: p.boolean('Type-check the lenses.'),
  show_diff: p.boolean('`false` keeps the content out of diffs.'),
  provider: p.implementation(['augeas'])('The only implementation.'),
  returns: p.ignored,
};

type Params = p.ParamsOf<typeof parameters>;

interface Script {
  context: string;
  edits: Edit[];
  condition: Condition | undefined;
}

function scriptOf({ changes = [], onlyif, incl, context = incl === undefined ? '' : `/files${incl}` }: Params): Script {
  const edits = changes.filter((line) => line.trim() !== '').map((line) => parseEdit(line, context));
  return { context, edits, condition: onlyif?.trim() ? parseCondition(onlyif, context) : undefined };
}

/** Paths that lead to the files concerned, and may go on into their trees. */
function leadsOf(params: Params): string[] {
  if (params.incl !== undefined) return [tidyPath(params.incl)];
  const { edits, condition } = scriptOf(params);
  const paths = [...edits.flatMap((edit) => edit.paths), ...(condition ? [condition.path] : [])];
  const onDisk = paths.filter((path) => /^(\/files\/|[^/$])/.test(path)).map((path) => path.replace(/^\/files/, ''));
  return unique(onDisk.map((path) => tidyPath(`/${path.replace(/(\[|\/\/).*/s, '').replace(/\\(.)/g, '$1')}`)));
}

function onHost(path: string, { root = '/' }: Params): string {
  return tidyPath(`${root}/${path}`);
}

/** The files that the leads reach, and the directories that new ones could be made in. */
function gather(params: Params, { files }: Host): { contents: Map<string, Buffer>; directories: string[] } {
  const contents = new Map<string, Buffer>();
  const directories: string[] = [];
  const follow = (path: string, [name, ...rest]: string[]): void => {
    const real = files.resolve(onHost(path, params));
    const kind = files.entry(real)?.kind;
    if (kind === 'file') contents.set(path, files.read({ file: real }));
    if (kind !== 'directory') return;
    directories.push(path);
    const matches = name?.includes('*')
      ? files.glob(childOf(real, name)).map((match) => match.slice(match.lastIndexOf('/') + 1))
      : name
        ? [name]
        : [];
    for (const match of matches) follow(childOf(path, match), rest);
  };
  for (const lead of leadsOf(params)) follow('/', componentsOf(lead));
  return { contents, directories };
}

async function augtool(
  { params, sensitive }: Resource<Params>,
  root: string,
  lines: string[],
  host: Host,
): Promise<string> {
  const { incl, lens, load_path: loadPath = [], type_check: typeCheck } = params;
  const { context } = scriptOf(params);
  const argv = [
    'augtool',
    '--root',
    root,
    ...loadPath
      .flatMap((each) => each.split(':'))
      .filter(Boolean)
      .flatMap((each) => ['--include', each]),
  ];
  const loading =
    incl && lens
      ? [
          `set /augeas/load/Xfm/lens ${quoteText(lens)}`,
          `set /augeas/load/Xfm/incl ${quoteText(tidyPath(incl))}`,
          'load',
        ]
      : [];
  const input = [
    ...loading,
    ...(context ? [`set /augeas/context ${quoteText(context)}`] : []),
    ...lines,
    'errors',
    '',
  ].join('\n');
  const { status, stdout, stderr } = await host.query({
    argv: [...argv, ...(incl ? ['--noautoload'] : []), ...(typeCheck ? ['--typecheck'] : [])],
    input,
  });
  // augtool goes on after a bad command, and exits 0 after a file that it could not parse.
  if (status === 0 && stderr.trim() === '' && /\(no errors\)\s*$/.test(stdout))
    return stdout.replace(/\s*\(no errors\)\s*$/, '\n');
  const output =
    sensitive.length > 0 ? undefined : (stderr + stdout.replace(/\s*\(no errors\)\s*$/, '')).replaceAll(root, '');
  throw new Failure('augtool could not make the changes', { output });
}

export const augeas: Provider<Params> = {
  type: 'Augeas',
  summary:
    "Edits a config file through its Augeas tree. It needs `augtool`, from Debian's `augeas-tools`. Without `incl`, the files are those that its paths spell out.",
  parameters,

  check({ params }) {
    if ((params.incl === undefined) !== (params.lens === undefined))
      return [{ message: "'incl' and 'lens' must be given together" }];
    return (['changes', 'onlyif'] as const).flatMap((parameter) => {
      try {
        scriptOf({ [parameter]: params[parameter] });
        return [];
      } catch (error) {
        return { message: `'${parameter}' cannot be read: ${reasonOf(error)}`, parameter };
      }
    });
  },

  claims({ params }) {
    try {
      return leadsOf(params).map((lead) => ({ path: onHost(lead, params), kind: 'part' }));
    } catch {
      // An unsupported resource is never checked, so its commands may be unreadable.
      return [];
    }
  },

  relations({ params }, { catalog }) {
    const files = leadsOf(params).flatMap((lead) => afterUsing(onHost(lead, params), catalog));
    return [...new Set(files), ...afterPackage('augeas-tools', 'installs augtool', catalog)];
  },

  async *plan(resource, { host }) {
    const { params } = resource;
    if (!host.which('augtool'))
      throw new Missing('augtool is not installed', { hint: 'install the package augeas-tools' });
    const { edits, condition } = scriptOf(params);
    const { contents, directories } = gather(params, host);
    const after = await withScratchRoot(contents, directories, async ({ root, read }) => {
      const matches =
        condition && parseMatches(await augtool(resource, root, [`match ${quotePath(condition.path)}`], host));
      if (matches && !condition.holds(matches)) return undefined;
      await augtool(resource, root, [...edits.map(({ line }) => line), 'save'], host);
      return read();
    });
    if (!after) return;
    const changed = unique([...contents.keys(), ...after.keys()]).filter(
      (path) => !after.get(path)?.equals(contents.get(path) ?? Buffer.of(0)),
    );
    for (const each of changed) {
      const [path, content] = [onHost(each, params), after.get(each)];
      const action = content
        ? rewrite(path, content, host)
        : ({ kind: 'remove', path: host.files.locate(path) } as const);
      yield {
        what: 'content',
        path,
        detail: content ? undefined : 'removed',
        actions: [action],
        showDiff: params.show_diff !== false,
      };
    }
    if (changed.length === 0 && params.force) yield { what: 'changes', detail: 'forced; no file differs', actions: [] };
  },
};
