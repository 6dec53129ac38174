// augtool only ever sees private copies. What it makes of them is then written like any other file,
// which gives a true dry run, diffs, backups and atomic replacement.
import {
  type Action,
  afterUsing,
  Failure,
  Missing,
  type Provider,
  reasonOf,
  rewrite,
  unique,
} from '../../src/sdk/index.ts';
import { afterPackage } from '../shared/packages.ts';
import { augtool, knownFiles } from './augtool.ts';
import { FileCopies, filesOf, onHost } from './files.ts';
import { digestOfInput, hasEditedEnough, isKnownInSync, noteEdited, noteInSync, saveInSync } from './in-sync.ts';
import { parseMatches } from './onlyif.ts';
import { type Params, parameters, scriptOf } from './schema.ts';
import { quotePath } from './syntax.ts';
import { requireSaved } from './unread.ts';

export const augeas: Provider<Params> = {
  type: 'Augeas',
  summary: 'Edits a config file through its Augeas tree.',
  parameters,
  isNeededEarly: (name) => ['incl', 'context', 'root'].includes(name),

  validation: {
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

    editsLines: true,
  },

  leftover: { remedy: 'declare changes that take its own back' },

  footprint({ params, sensitive }) {
    const secret = params.show_diff === false || sensitive.length > 0;
    try {
      // Without `incl` a path may end at a directory.
      const recursive = secret && params.incl === undefined;
      return filesOf(params).prefixes.map((prefix) => ({
        path: onHost(prefix, params),
        kind: 'edits',
        secret,
        recursive,
        isConditional: true,
      }));
    } catch {
      // An unsupported resource is never checked, so its commands may be unreadable.
      return [];
    }
  },

  relations({ params }, { catalog }) {
    const files = filesOf(params).prefixes.flatMap((prefix) => afterUsing(onHost(prefix, params), catalog));
    return [...new Set(files), ...afterPackage(['augeas-tools', 'augeas'], 'installs augtool', catalog)];
  },

  async *plan(resource, context) {
    const { host } = context;
    const { params } = resource;
    if (!host.which('augtool'))
      throw new Missing('augtool is not installed', {
        hint: `install the package ${host.distribution.family === 'Debian' ? 'augeas-tools' : 'augeas'}`,
      });
    const { edits, condition } = scriptOf(params);
    const copies = new FileCopies(params, host.files);
    const digest = digestOfInput(params, copies, context);
    if (isKnownInSync(digest, context)) return;
    if (params.incl === undefined && copies.searched.length > 0) copies.addKnown(await knownFiles(params, context));
    const { contents, directories } = copies;
    if (hasEditedEnough(resource, contents, context)) return;
    const after = await host.withScratchRoot(contents, [...directories], async ({ root, read }) => {
      const run = (lines: string[]): ReturnType<typeof augtool> => augtool(resource, lines, root, copies, context);
      if (condition && !condition.holds(parseMatches((await run([`match ${quotePath(condition.path)}`])).printed)))
        return undefined;
      // `save` may empty a file that could not be parsed, and then forgets that error.
      const { loaded } = await run(['errors', ...edits.map(({ line }) => line), 'save']);
      const saved = read();
      requireSaved(params, [...loaded, ...saved.keys()]);
      return saved;
    });
    if (!after) return noteInSync(digest, context);
    // augtool saves an empty file for a context that is not there, even if no command has added anything.
    const isUnasked = (path: string): boolean =>
      !contents.has(path) && after.get(path)?.length === 0 && !edits.some(({ makesNode }) => makesNode);
    const changed = unique([...contents.keys(), ...after.keys()]).filter(
      (path) => !isUnasked(path) && !after.get(path)?.equals(contents.get(path) ?? Buffer.of(0)),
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
      const [basis, located] = [copies.originals.get(each) ?? null, host.files.locate(path)];
      const action: Action = content
        ? { ...rewrite(path, content, host), basis }
        : { kind: 'remove', path: located, basis: located === host.files.resolve(path) ? basis : undefined };
      yield {
        what: 'content',
        path,
        detail: content ? undefined : 'removed',
        actions: [action],
        showDiff: params.show_diff !== false,
      };
    }
    if (changed.length > 0) return noteEdited(resource, after, context);
    if (params.force) yield { what: 'changes', detail: 'forced; no file differs', actions: [] };
    else noteInSync(digest, context);
  },

  lastStep: saveInSync,
};
