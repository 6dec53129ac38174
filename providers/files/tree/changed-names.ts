import { childOf, nameOf, type PlanContext, parentOf, selfAndAncestors } from '../../../src/sdk/index.ts';

/**
 * For a watcher's repair of a tree: gives the names in a directory that lead to what has changed, or undefined if all of
 * them count.
 */
export function changedNames(root: string, context: PlanContext): (directory: string) => string[] | undefined {
  const changed = new Set(context.changedPaths?.() ?? [root]);
  const onTheWay = new Map<string, Set<string>>();
  for (const path of changed) {
    const way = selfAndAncestors(path);
    // Such as a link that leads to the tree.
    if (!way.includes(root)) return () => undefined;
    for (const each of way.slice(0, way.indexOf(root)))
      onTheWay.set(parentOf(each), (onTheWay.get(parentOf(each)) ?? new Set<string>()).add(nameOf(each)));
  }
  return (directory) => {
    if (selfAndAncestors(directory).some((each) => changed.has(each))) return undefined;
    return [...(onTheWay.get(directory) ?? [])].filter((name) => context.host.files.entry(childOf(directory, name)));
  };
}
