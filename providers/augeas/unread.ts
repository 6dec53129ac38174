// Augeas says nothing of a file that it has not loaded: a removal from it, or a value for it, would pass as made.
import { Failure, isWithin, Missing, type ReadContext, selfAndAncestors } from '../../src/sdk/index.ts';
import { onHost } from './files.ts';
import { reachOf } from './reach.ts';
import { type Params, type Script, scriptOf } from './schema.ts';
import type { Edit } from './syntax.ts';

const HINT = "name the file and its lens with 'incl' and 'lens', and keep the paths within it";

/** The literal paths of a script that lead neither into one of these files nor to a directory that holds one. */
function pathsOutside(script: Script, files: string[]): string[] {
  const isCovered = (path: string): boolean => files.some((file) => isWithin(path, file) || isWithin(file, path));
  return reachOf(script).prefixes.filter((path) => !isCovered(path.replace(/\/[^/]*\*.*/s, '') || '/'));
}

/** Throws if the script names a file that is there, and is not among those `loaded`. */
export function requireLoaded(params: Params, loaded: string[], { host: { files } }: ReadContext): void {
  const isFile = (path: string): boolean => files.entry(files.resolve(onHost(path, params)))?.kind === 'file';
  for (const path of pathsOutside(scriptOf(params), loaded)) {
    const file = selfAndAncestors(path).reverse().find(isFile);
    if (file) throw new Failure(`Augeas does not load ${onHost(file, params)}`, { hint: HINT });
  }
}

/** Throws if the script makes a node that is in none of the files that were loaded or saved. */
export function requireSaved(params: Params, known: string[]): void {
  const script = scriptOf(params);
  const outside = (keeps: (edit: Edit) => boolean): string[] =>
    pathsOutside({ ...script, edits: script.edits.filter(keeps), condition: undefined }, known);
  // A variable may stand for nothing, but the paths that start from it need it.
  const defined = outside(({ makesNode, variable }) => !makesNode && variable !== undefined);
  const made = outside(({ makesNode, variable }) => makesNode || variable !== undefined);
  const path = made.find((each) => !defined.includes(each));
  if (path) throw new Missing(`Augeas knows no file that ${onHost(path, params)} could be saved in`, { hint: HINT });
}

/** Whether an edit's wildcard may be meant for a file with this text: it has the last word that the edit seeks. */
export function mayBeSought(text: string, params: Params): boolean {
  const script = scriptOf(params);
  const directories = new Set(['files', ...reachOf(script).prefixes.flatMap((prefix) => prefix.split('/'))]);
  return script.edits
    .flatMap(({ paths }) => paths)
    .filter((path) => /\*|\/\//.test(path))
    .some((path) => {
      const words = path.replace(/\$\w+|[\w-]+(?:\(|::)|\[\d+\]/g, ' ').match(/\w[\w.-]*/g) ?? [];
      const sought = words.findLast((word) => !directories.has(word));
      return sought === undefined || text.includes(sought);
    });
}
