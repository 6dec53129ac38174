// Where an archive's content lies, as far as the declaration tells, and what follows for purges and for the order.
import { posix } from 'node:path';
import {
  type Catalog,
  type Claim,
  declaredFilesystems,
  isBeneath,
  isWithin,
  parentOf,
  type ReadContext,
  type Relation,
  type Resource,
  selfAndAncestors,
} from '../../src/sdk/index.ts';
import { unpackerFor } from './command.ts';
import { recordOf } from './record.ts';
import { type Params, settled } from './schema.ts';

/** Directories that hold much else, whatever is unpacked into them. */
const SHARED = /^\/([^/]*|(usr|var|home)\/[^/]+|usr\/local\/(s?bin|lib|libexec|share|etc|include|src|man))$/;

/** From the entry of `directory` that holds `creates`, down to that. */
export function wayTo(creates: string | undefined, directory: string): string[] {
  const way = creates === undefined ? [] : selfAndAncestors(creates);
  return way.filter((each) => isBeneath(each, directory)).reverse();
}

/** Whether it drops the archive's own directory, and so fills `extract_path` itself. */
export function isStripped(name: string, params: Params): boolean {
  return unpackerFor(name, params)?.flags.some((flag) => /^(--strip|-j)/.test(flag)) ?? false;
}

/** No record tells of what Puppet has unpacked, or an archive of another title. */
export function sparedBy({ name, params: given }: Resource<Params>, { host, catalog }: ReadContext): string[] {
  const { files } = host;
  const params = settled(given);
  const { brought } = recordOf(name, host);
  const { creates, extract, extract_path: written } = params;
  if (creates === undefined) return brought ?? [];
  if (!extract || written === undefined) return brought ?? [creates];
  const directory = catalog.paths.resolve(written, true);
  const [top = creates] = wayTo(catalog.paths.resolve(creates), directory);
  const isAllItsOwn = !brought && isStripped(name, params) && !SHARED.test(directory) && files.entry(top);
  return isAllItsOwn ? files.list(directory).map((each) => `${directory}/${each}`) : [top, ...(brought ?? [])];
}

/** What is declared in the tree, and links into it. All are weak, so what the archive itself needs still comes first. */
export function beforeContent({ name, params: given }: Resource<Params>, catalog: Catalog): Relation[] {
  const { paths } = catalog;
  const params = settled(given);
  const directory = paths.resolve(params.extract_path ?? '/', true);
  const creates = params.creates && paths.resolve(params.creates);
  const way = wayTo(creates, directory);
  const below = way.find((each) => each === creates || !SHARED.test(each));
  const possible = SHARED.test(directory) ? below : directory;
  if (possible === undefined) return [];
  const certain = isStripped(name, params) ? possible : (below ?? possible);
  const before = (other: Resource, path: string): Relation[] => {
    if (!isWithin(path, possible)) return [];
    const orderOnly = !isWithin(path, certain);
    return [{ direction: 'before', other, why: `unpacks ${path}`, strength: 'weak', orderOnly }];
  };
  // A later mount would hide what is unpacked, and a user may need to be given the directory first.
  const prepares = (path: string): boolean =>
    declaredFilesystems(catalog).some((mount) => isWithin(mount.path, path)) ||
    (params.user !== undefined && path !== creates && way.includes(path));
  const beforeClaim = ({ resource, kind, path, linkTo }: Claim): Relation[] => {
    if (kind !== 'owns' && kind !== 'edits') return [];
    const inside = isBeneath(path, directory) && !prepares(path) ? before(resource, path) : [];
    if (linkTo === undefined) return inside;
    return [...inside, ...before(resource, paths.resolve(posix.resolve(parentOf(path), linkTo), true))];
  };
  const nested = catalog.all<Params>('Archive').flatMap((other) => {
    const theirs = paths.resolve(settled(other.params).extract_path ?? '/', true);
    return isBeneath(theirs, directory) ? before(other, theirs) : [];
  });
  return [...paths.all.flatMap(beforeClaim), ...nested];
}
