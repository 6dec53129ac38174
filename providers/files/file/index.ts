import {
  afterParentOf,
  type Catalog,
  type Claim,
  declaredFilesystems,
  type Footprint,
  isWithin,
  Missing,
  normalizePath,
  type Plan,
  type PlanContext,
  type Provider,
  type Relation,
  type Resource,
} from '../../../src/sdk/index.ts';
import { withoutFalse } from '../../../src/sdk/parameters.ts';
import { planBareMountPoint } from '../../shared/mounts/mount-point.ts';
import { copying, isWebSource, sourcesNeedingServer } from '../../shared/source-paths.ts';
import { foreseeFile } from '../tree/foresee.ts';
import { planFile } from '../tree/plan.ts';
import { afterInputs } from '../tree/relations.ts';
import { linkTargetOf, type Params, parameters, puppetBackup, recurses, twoPaths } from '../tree/schema.ts';
import { firstRequest, outlineSources, selectionFor } from '../tree/source.ts';
import { stampOfSources } from '../tree/stamp.ts';
import { declaredDigest } from '../tree/web-fetch.ts';
import { planWebFile } from '../tree/web-source.ts';
import { describeFile } from './describe.ts';

type File = Resource<Params>;

const UNSET_BY_FALSE = ['owner', 'validate_cmd', 'ignore', 'seluser', 'selrole', 'seltype', 'selrange'];

/** The Mount whose mount point this is. */
function mountOn(resource: File, catalog: Catalog): Claim | undefined {
  const found = catalog.once('files on mount points', () => {
    const { paths } = catalog;
    const mounts = new Map<Resource, Claim>();
    for (const mount of declaredFilesystems(catalog)) {
      for (const { kind, linkTo, resource: owner } of paths.at(mount.path))
        if (kind === 'owns' && linkTo === undefined && !(mount.absent && mounts.has(owner))) mounts.set(owner, mount);
    }
    for (const follower of catalog
      .all<Params>('File')
      .filter(({ params }) => params.links === 'follow' && !linkTargetOf(params))) {
      const mount = paths.at(paths.resolve(follower.name, true)).find(({ kind }) => kind === 'mounts');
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

function planFromAnySource(resource: File, context: PlanContext): Plan {
  return (resource.params.source?.some(isWebSource) ? planWebFile : planFile)(resource, resource.params, context);
}

export const file: Provider<Params> = {
  type: 'File',
  summary: 'A file, directory or symbolic link.',
  parameters,
  outline: ['ensure', 'owner', 'group', 'mode', 'target', 'content'],
  outlineContent: ({ params }, context) => outlineSources(params.source ?? [], context, selectionFor(params)),
  isNeededEarly: () => false,

  naming: { parameter: 'path', normalize: normalizePath },

  validation: {
    fromPuppet: (given) => withoutFalse(puppetBackup(given), UNSET_BY_FALSE),

    check({ name, params }, settings) {
      const { ensure, content, source, target } = params;
      const issues = [...twoPaths(params), ...sourcesNeedingServer(source, settings)];
      if (Number(content !== undefined) + Number(source !== undefined) + Number(target !== undefined) > 1) {
        issues.push({ message: "only one of 'content', 'source' and 'target' may be given", parameter: 'source' });
      }
      // With `purge`, no source at all would empty the directory.
      if (source?.length === 0) issues.push({ message: "'source' is an empty list", parameter: 'source' });
      if (source?.some(isWebSource)) {
        if (ensure === 'directory' || ensure === 'link')
          issues.push({ message: `a source on the web is a file, and cannot make a ${ensure}`, parameter: 'source' });
        if (declaredDigest(params) === null) {
          const message = `'checksum_value' is not a checksum of the type ${params.checksum ?? 'md5, sha1 or sha2'}`;
          issues.push({ message, parameter: 'checksum_value' });
        }
      }
      if (ensure === 'link' && target === undefined && !source)
        issues.push({ message: "a link needs a 'target'", parameter: 'ensure' });
      if (ensure === 'absent' && name === '/')
        issues.push({ message: 'the root directory cannot be absent', parameter: 'ensure' });
      if (recurses(params) && linkTargetOf(params) !== undefined) {
        issues.push({
          message: "a tree of links ('recurse' with 'target') is not supported",
          parameter: 'recurse',
          unsupported: true,
        });
      }
      if (typeof content === 'string' && /^\{(md5|sha1|sha256)\}[0-9a-f]{32,64}$/.test(content)) {
        issues.push({
          message: 'content from a filebucket, named by checksum, is not supported',
          parameter: 'content',
          unsupported: true,
        });
      }
      return issues;
    },

    foresee: foreseeFile,
  },

  footprint({ name, params, unsupported }) {
    const { ensure, content, source, replace } = params;
    const footprint: Footprint = [
      {
        path: name,
        kind: 'owns',
        absent: ensure === 'absent',
        linkTo: linkTargetOf(params),
        replacesLink: ensure === 'directory' && params.links !== 'follow' && replace !== false && !unsupported,
        setsContent: (content !== undefined || source !== undefined || unsupported !== undefined) && replace !== false,
        text: typeof content === 'string' ? content : undefined,
        sources: source,
        recursive: recurses(params),
        secret: params.show_diff === false,
      },
    ];
    if (source && ensure !== 'absent') footprint.push(copying(source));
    return footprint;
  },

  sourceStamp: (resource, context) =>
    stampOfSources(resource, resource.params, context, !!declaredDigest(resource.params)),

  servedRequest: firstRequest,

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
    const ingredients = afterInputs(name, params, catalog);
    if (mount) return above.concat(ingredients, afterUnmounting(name, catalog));
    return ingredients.length > 0 ? above.concat(ingredients) : above;
  },

  steps(resource, { catalog }) {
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
        relations: [mounted, ...afterInputs(resource.name, resource.params, catalog)],
        async *plan(context) {
          if (context.host.mounts.at(mount.path)) yield* planFromAnySource(resource, context);
          else if (mount.mounts && context.outcomeOf(mount.resource) === 'applied')
            throw new Missing(`${mount.path} is not mounted`);
          else context.note('nothing is mounted there, so its owner, mode and content are left for when something is');
        },
      },
    ];
  },

  plan(resource, context) {
    const mount = splitBy(resource, context.catalog);
    if (!mount) return planFromAnySource(resource, context);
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
