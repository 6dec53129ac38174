// Without `incl`, augtool takes half a second to start. Its answer depends on the script, the copies and the lenses, so
// where it has found nothing to do, comparing those is the same check.
import { createHash } from 'node:crypto';
import { isMapping, type Mapping, type ReadContext, type Resource, type SyncPlan } from '../../src/sdk/index.ts';
import type { FileCopies } from './files.ts';
import { lensesStamp } from './lenses.ts';
import type { Params } from './schema.ts';

/** For each digest, when augtool found nothing to do. */
const KEY = 'augeas in sync';
/** An upgrade of the agent or of libaugeas is not in the digest. */
const VALID_MS = 24 * 3600 * 1000;
const APPENDS = /^\s*ins(ert)?\s|last\(\)\s*\+/m;

/** Undefined where augtool must be asked on every run. */
export function digestOfInput(params: Params, copies: FileCopies, context: ReadContext): string | undefined {
  const { contents, directories, searched } = copies;
  // A search of directories may warn of files on every run, and `force` counts as a change without one.
  const lenses = searched.length > 0 || params.force ? undefined : lensesStamp(params, context);
  if (lenses === undefined) return undefined;
  const sizes = [...contents].map(([path, content]) => [path, content.length]);
  const hash = createHash('sha256').update(JSON.stringify([params, [...directories], sizes, lenses]));
  for (const content of contents.values()) hash.update(content);
  return hash.digest('base64');
}

export function isKnownInSync(digest: string | undefined, context: ReadContext): boolean {
  return digest !== undefined && isRecent(stored(context)[digest]);
}

export function noteInSync(digest: string | undefined, context: ReadContext): void {
  if (digest !== undefined) unsaved(context).set(digest, Date.now());
}

/** Whether the final look must not run a script that has edited already. Without `onlyif`, one that appends would do so twice. */
export function hasEditedEnough(resource: Resource<Params>, files: Map<string, Buffer>, context: ReadContext): boolean {
  const left = edited(context).get(resource);
  const { onlyif, changes = [] } = resource.params;
  const appends = !onlyif && changes.some((change) => APPENDS.test(change));
  return left !== undefined && (appends || left === digestOfFiles(files));
}

export function noteEdited(resource: Resource, files: Map<string, Buffer>, context: ReadContext): void {
  edited(context).set(resource, digestOfFiles(files));
}

/** One write for the whole run, which also drops what has expired. */
export function* saveInSync(context: ReadContext): SyncPlan {
  const found = unsaved(context);
  if (found.size === 0) return;
  const value = Object.fromEntries([...Object.entries(stored(context)), ...found].filter(([, at]) => isRecent(at)));
  found.clear();
  yield { unreported: [{ kind: 'remember', key: KEY, value }] };
}

/** An empty file counts as none, since augtool saves some that are never written. */
function digestOfFiles(files: Map<string, Buffer>): string {
  const hash = createHash('sha256');
  for (const [path, content] of [...files].sort(([a], [b]) => (a < b ? -1 : 1)))
    if (content.length > 0) hash.update(`${path}\0${content.length}\0`).update(content);
  return hash.digest('base64');
}

function edited({ catalog }: ReadContext): Map<Resource, string> {
  return catalog.once('augeas edits made', () => new Map<Resource, string>());
}

function stored({ host }: ReadContext): Mapping {
  const value = host.recall(KEY);
  return isMapping(value) ? value : {};
}

function unsaved({ catalog }: ReadContext): Map<string, number> {
  return catalog.once(KEY, () => new Map<string, number>());
}

function isRecent(time: unknown): boolean {
  const age = Date.now() - Number(time);
  return age >= 0 && age < VALID_MS;
}
