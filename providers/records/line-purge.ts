// For the types whose resources are entries of one text file.
import { joinLines, type PlanContext, rewrite, type SyncPlan } from '../../src/sdk/index.ts';

export interface UndeclaredEntry {
  /** How messages name it. It must not be secret. */
  name: string;
  lineNumbers: number[];
}

/** Removes the entries in one write. What another resource puts in the file stays, or the two would never agree. */
export function* purgeEntries(
  path: string,
  lines: readonly string[],
  undeclared: UndeclaredEntry[],
  context: PlanContext,
  finish = (text: string): string => text,
): SyncPlan {
  const { host, catalog, warn } = context;
  if (undeclared.length === 0) return;
  const claims = catalog.paths.at(catalog.paths.resolve(path, true));
  const owner = claims.find(({ setsContent }) => setsContent);
  if (owner) return warn(`${path} is not purged, because ${owner.resource.ref} sets its content`);
  const unknown = claims.find(({ resource }) => resource.unread?.some((name) => name === 'name' || name === 'line'));
  if (unknown)
    return warn(`${path} is not purged, because the entry that ${unknown.resource.ref} declares is not known`);
  const declaredLines = new Set(claims.flatMap(({ text }) => text?.split('\n').map((line) => line.trim()) ?? []));
  const going = undeclared.filter(
    ({ lineNumbers }) => !declaredLines.has(lines[lineNumbers.at(-1) ?? 0]?.trim() ?? ''),
  );
  if (going.length === 0) return;
  const dropped = new Set(going.flatMap(({ lineNumbers }) => lineNumbers));
  const write = rewrite(path, finish(joinLines(lines.filter((_, index) => !dropped.has(index)))), host);
  yield going.map(({ name }, index) => ({
    what: 'purge',
    path,
    detail: `remove ${name}`,
    actions: index === going.length - 1 ? [write] : [],
    showDiff: true,
  }));
}
