// The sources that come with a catalog, so that `agent validate` can tell whether they are there.
import {
  type Catalog,
  type Failure,
  normalizePath,
  type ReadContext,
  type Resource,
  selfAndAncestors,
  unlessFailing,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { IN_MODULE, placeInModules } from './source-paths.ts';

/** Whether a resource makes the path, something in it, or a tree that may hold it. */
function isMade(path: string, catalog: Catalog): boolean {
  const { trees, entries } = catalog.once('paths that the catalog makes', () => {
    const claims = catalog.paths.all.filter(({ absent, kind }) => !absent && kind !== 'edits');
    const filled = claims.filter(
      ({ kind, linkTo, recursive, sources }) => kind === 'mounts' || linkTo !== undefined || (recursive && sources),
    );
    const trees = [
      ...filled.map((claim) => claim.path),
      ...catalog.all<{ creates?: string[] }>('Exec').flatMap(({ params }) => params.creates?.map(normalizePath) ?? []),
      // Such as a module's vcsrepo or archive.
      ...['Vcsrepo', 'Archive'].flatMap((type) => catalog.all(type).map(({ name }) => normalizePath(name))),
    ];
    return { trees: new Set(trees), entries: new Set(claims.flatMap((claim) => selfAndAncestors(claim.path))) };
  });
  return entries.has(path) || selfAndAncestors(path).some((each) => trees.has(each));
}

/** Whether a host can have a source only if the checkout has it. An absolute path or a URL is the host's affair. */
export function isFromCheckout(source: string, { place }: Resource, context: ReadContext): boolean {
  const { catalog, settings } = context;
  if (!IN_MODULE.test(source)) return place.checkoutPaths?.includes(source) === true && !isMade(source, catalog);
  const { roots, rest } = placeInModules(source, context);
  return !!settings.modulepath && !roots.some((root) => isMade([root, 'files', ...rest].join('/'), catalog));
}

/** `look` finds the sources as the plan does. Where it cannot tell, such as for lack of rights, nothing is missing. */
export function missingFromCheckout(
  { meta }: Resource,
  parameter: string,
  look: () => Failure | undefined,
): ValidationIssue[] {
  const failure = unlessFailing(look);
  if (!failure) return [];
  const command = [...(meta.require ?? []), ...(meta.subscribe ?? [])].find((ref) => /^exec\[/i.test(ref));
  const hint = command && `if ${command} makes it, say so with 'creates'`;
  return [{ message: failure.message, parameter, hint, isWarning: command !== undefined }];
}
