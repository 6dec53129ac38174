import { posix } from 'node:path';
import { isWithin, parentOf, tidyPath } from '../../src/common/paths.ts';
import { Failure } from '../../src/common/problem.ts';
import type { Catalog, Claim, Complaint, Provider, Relation, Resource } from '../../src/provider/contract.ts';
import { withoutFalse } from '../../src/provider/parameters.ts';
import { planBareMountPoint } from '../mount/mount-point.ts';
import { afterAccount, afterEntry, afterParentOf, afterSource, declaredFilesystems } from '../shared/order.ts';
import { localSources } from '../shared/sources.ts';
import { describeFile } from './describe.ts';
import { planFile } from './plan.ts';
import { linkTargetOf, type Params, parameters, puppetBackup, recurses } from './schema.ts';

type File = Resource<Params>;

const UNSET_BY_FALSE = ['owner', 'validate_cmd', 'ignore', 'seluser', 'selrole', 'seltype', 'selrange'];

/** The Mount whose mount point this is. */
function mountOn(resource: File, catalog: Catalog): Claim | undefined {
  const found = catalog.once('files on mount points', () => {
    const { paths } = catalog;
    const mounts = new Map<Resource, Claim>();
    for (const mount of declaredFilesystems(catalog)) {
      for (const { kind, linkTo, resource: owner } of paths.at(mount.path))
        if (kind === 'entry' && linkTo === undefined && !(mount.absent && mounts.has(owner))) mounts.set(owner, mount);
    }
    for (const follower of catalog
      .all<Params>('File')
      .filter(({ params }) => params.links === 'follow' && !linkTargetOf(params))) {
      const mount = paths.at(paths.resolve(follower.name, true)).find(({ kind }) => kind === 'filesystem');
      if (mount) mounts.set(follower, mount);
    }
    return mounts;
  });
  return found.get(resource);
}

/** Such a File has two halves: the bare directory before the mount, and the mounted root after it. */
function splitBy(resource: File, catalog: Catalog): Claim | undefined {
  const mount = mountOn(resource, catalog);
  return mount && !mount.absent && resource.params.ensure !== 'absent' ? mount : undefined;
}

/** What a file's owner, group, sources and link target need. */
export function afterIngredients(name: string, params: Params, catalog: Catalog): readonly Relation[] {
  const { owner, group, source } = params;
  // Equal values share one list, so each is looked up once.
  const users = owner ? catalog.once(owner, () => owner.flatMap((each) => afterAccount('User', each, catalog))) : [];
  const groups = group ? catalog.once(group, () => group.flatMap((each) => afterAccount('Group', each, catalog))) : [];
  const accounts = groups.length > 0 ? users.concat(groups) : users;
  const target = linkTargetOf(params);
  if (source) {
    // With `replace: false` the point of a copy may be to save the original.
    const copy = { edits: params.replace !== false, isTree: recurses(params), purges: params.purge === true };
    return accounts.concat(localSources(source).flatMap((path) => afterSource(path, copy, catalog)));
  }
  if (target === undefined) return accounts;
  const pointedAt = afterEntry(posix.resolve(parentOf(name), target), catalog);
  return accounts.concat(pointedAt.map((relation) => ({ ...relation, strength: 'weak' })));
}

/** The mounts at or beneath a path that are to go. */
function afterUnmounting(name: string, catalog: Catalog): Relation[] {
  const leaving = declaredFilesystems(catalog).filter(
    ({ absent, path }) => absent && isWithin(path, catalog.paths.resolve(name)),
  );
  return leaving.map(({ resource: other, path }) => ({
    direction: 'after',
    other,
    why: `${path} is unmounted first`,
    strength: 'firm',
    replacesDeclared: true,
  }));
}

export const file: Provider<Params> = {
  type: 'File',
  summary:
    'A file, directory or symbolic link. See [Files and mounts](mounts.md) for how they are written and removed.',
  parameters,
  nameParameter: 'path',
  normalizeName: tidyPath,
  fromPuppet: (given) => withoutFalse(puppetBackup(given), UNSET_BY_FALSE),
  flags: { modulepath: { value: 'dirs', help: 'where puppet:///modules sources are, separated by colons' } },

  check({ name, params }) {
    const complaints: Complaint[] = [];
    const { ensure, content, source, target } = params;
    if (Number(content !== undefined) + Number(source !== undefined) + Number(target !== undefined) > 1) {
      complaints.push({ message: "only one of 'content', 'source' and 'target' may be given", parameter: 'source' });
    }
    // With `purge`, no source at all would empty the directory.
    if (source?.length === 0) complaints.push({ message: "'source' is an empty list", parameter: 'source' });
    if (ensure === 'link' && target === undefined && !source)
      complaints.push({ message: "a link needs a 'target'", parameter: 'ensure' });
    if (ensure === 'absent' && name === '/')
      complaints.push({ message: 'the root directory cannot be absent', parameter: 'ensure' });
    if (recurses(params) && linkTargetOf(params) !== undefined) {
      complaints.push({
        message: "a tree of links ('recurse' with 'target') is not supported",
        parameter: 'recurse',
        unsupported: true,
      });
    }
    if (typeof content === 'string' && /^\{(md5|sha1|sha256)\}[0-9a-f]{32,64}$/.test(content)) {
      complaints.push({
        message: 'content from a filebucket, named by checksum, is not supported',
        parameter: 'content',
        unsupported: true,
      });
    }
    return complaints;
  },

  claims({ name, params, unsupported }) {
    const { ensure, content, source, replace } = params;
    return [
      {
        path: name,
        kind: 'entry',
        absent: ensure === 'absent',
        linkTo: linkTargetOf(params),
        setsContent: (content !== undefined || source !== undefined || unsupported !== undefined) && replace !== false,
        text: typeof content === 'string' ? content : undefined,
        sources: source,
        recursive: recurses(params),
        secret: params.show_diff === false,
      },
    ];
  },

  relations(resource, { catalog }) {
    const { name, params } = resource;
    const above = afterParentOf(name, catalog);
    const mount = mountOn(resource, catalog);
    if (mount && splitBy(resource, catalog)) {
      return above.concat({
        direction: 'before',
        other: mount.resource,
        why: 'is its mount point',
        strength: 'weak',
        replacesDeclared: true,
      });
    }
    if (params.ensure === 'absent') return above.concat(afterUnmounting(name, catalog));
    const ingredients = afterIngredients(name, params, catalog);
    if (mount) return above.concat(ingredients, afterUnmounting(name, catalog));
    return ingredients.length > 0 ? above.concat(ingredients) : above;
  },

  extraSteps(resource, { catalog }) {
    const mount = splitBy(resource, catalog);
    if (!mount) return [];
    const mounted: Relation = {
      direction: 'after',
      other: mount.resource,
      why: 'is the mounted root',
      strength: 'firm',
    };
    return [
      {
        name: 'mounted root',
        completes: true,
        relations: [mounted, ...afterIngredients(resource.name, resource.params, catalog)],
        *plan(context) {
          if (context.host.mounts.at(mount.path)) yield* planFile(resource, resource.params, context);
          else if (mount.mounts && context.outcomeOf(mount.resource) === 'applied')
            throw new Failure(`${mount.path} is not mounted`);
          else context.note('nothing is mounted there, so its owner, mode and content are left for when something is');
        },
      },
    ];
  },

  plan(resource, context) {
    const mount = splitBy(resource, context.catalog);
    if (!mount) return planFile(resource, resource.params, context);
    const { ensure, content } = resource.params;
    // Where the catalog does not say, the Mount tells from its source whether the mount point is a file.
    const kind = ensure === 'directory' ? 'directory' : ensure === 'file' || content !== undefined ? 'file' : undefined;
    // A mount that is made from its own mount point shows that directory's owner and mode, or may.
    const isBare = !mount.sources?.some((source) => isWithin(context.catalog.paths.resolve(source, true), mount.path));
    return planBareMountPoint(
      mount.path,
      isBare || !context.host.files.entry(mount.path) ? kind : undefined,
      context.host,
    );
  },

  describe: describeFile,
};
