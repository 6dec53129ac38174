// augtool only ever sees private copies. What it makes of them is then written like any other file,
// which gives a true dry run, diffs, backups and atomic replacement.
import { unique } from '../../src/common/collections.ts';
import { Failure, Missing, reasonOf } from '../../src/common/problem.ts';
import { withScratchRoot } from '../../src/host/scratch.ts';
import type { Provider } from '../../src/provider/contract.ts';
import { afterPackage, afterUsing } from '../shared/order.ts';
import { rewrite } from '../shared/text-file.ts';
import { augtool, knownFiles } from './augtool.ts';
import { Gathered, leadsOf, onHost } from './files.ts';
import { parseMatches } from './onlyif.ts';
import { type Params, parameters, scriptOf } from './schema.ts';
import { quotePath } from './syntax.ts';

export const augeas: Provider<Params> = {
  type: 'Augeas',
  summary:
    "Edits a config file through its Augeas tree. It needs `augtool`, from Debian's `augeas-tools`. Without `incl`, the files are those that its paths lead to, or that Augeas knows in the directories that they lead to.",
  parameters,
  editsLines: true,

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

  claims({ params, sensitive }) {
    const secret = params.show_diff === false || sensitive.length > 0;
    try {
      // Without `incl` a lead may end at a directory.
      const recursive = secret && params.incl === undefined;
      return leadsOf(params).map((lead) => ({ path: onHost(lead, params), kind: 'part', secret, recursive }));
    } catch {
      // An unsupported resource is never checked, so its commands may be unreadable.
      return [];
    }
  },

  relations({ params }, { catalog }) {
    const files = leadsOf(params).flatMap((lead) => afterUsing(onHost(lead, params), catalog));
    return [...new Set(files), ...afterPackage('augeas-tools', 'installs augtool', catalog)];
  },

  async *plan(resource, context) {
    const { host } = context;
    const { params } = resource;
    if (!host.which('augtool'))
      throw new Missing('augtool is not installed', { hint: 'install the package augeas-tools' });
    const { edits, condition } = scriptOf(params);
    const gathered = new Gathered(params, host.files);
    if (params.incl === undefined && gathered.searched.length > 0) gathered.addKnown(await knownFiles(params, context));
    const { contents, directories } = gathered;
    const after = await withScratchRoot(contents, [...directories], async ({ root, read }) => {
      const run = (lines: string[]): Promise<string> => augtool(resource, lines, root, gathered, context);
      if (condition && !condition.holds(parseMatches(await run([`match ${quotePath(condition.path)}`]))))
        return undefined;
      // `save` may empty a file that could not be parsed, and then forgets that error.
      await run(['errors', ...edits.map(({ line }) => line), 'save']);
      return read();
    });
    if (!after) return;
    const changed = unique([...contents.keys(), ...after.keys()]).filter(
      (path) => !after.get(path)?.equals(contents.get(path) ?? Buffer.of(0)),
    );
    const unread = changed.find(
      (path) => !contents.has(path) && host.files.entry(host.files.resolve(onHost(path, params))),
    );
    if (unread !== undefined) {
      throw new Failure(`the changes reach ${onHost(unread, params)}, which none of their paths leads to`, {
        hint: "spell out its path, or give 'incl' and 'lens'",
      });
    }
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
