// What a `file` declares, but its other parameters keep it from bringing about.
import { type Content, type Entry, type PlanContext, unlessFailing } from '../../../src/sdk/index.ts';
import { leftAlone } from '../../shared/left-alone.ts';
import type { Wanted } from './entry.ts';
import type { Params } from './schema.ts';

type Declared = Pick<Params, 'ensure' | 'replace' | 'purge' | 'recurse'> & { content?: Content | string };

const NAMES = { file: 'a file', directory: 'a directory', link: 'a link', special: 'a device, FIFO or socket' };

/** `entry` is what is at `path` now. */
export function reportShortfalls(
  path: string,
  entry: Entry | undefined,
  { ensure, content, replace, purge, recurse }: Declared,
  { kind }: Wanted,
  context: PlanContext,
): void {
  if (entry && !kind && content !== undefined && replace !== false && !readsAs(path, content, context)) {
    const remedy = entry.kind === 'directory' ? "'ensure: file' with 'force'" : "'ensure: file'";
    leftAlone(context, `it is ${NAMES[entry.kind]}, so its content is not managed`, `${remedy} replaces it`);
  }
  // Puppet passes over the rest without a word, and modules rely on that.
  if (context.catalog.fromPuppet) return;
  if (content !== undefined && (kind === 'directory' || kind === 'link'))
    context.notDone(`${NAMES[kind]} cannot have 'content'`, "remove 'content', or declare 'ensure: file'");
  if (ensure === 'file' && kind === 'directory')
    context.notDone('its source is a directory, and no file', "declare 'ensure: directory', or another source");
  if (purge && recurse !== 'true' && (kind ?? entry?.kind) === 'directory')
    context.notDone("nothing is purged, because 'purge' needs 'recurse: true'");
  if (replace === false && entry && (kind === 'file' || kind === 'directory') && entry.kind !== kind) {
    const { files } = context.host;
    if (files.entry(files.resolve(path))?.kind !== kind)
      context.notDone(`it is ${NAMES[entry.kind]} and not ${NAMES[kind]}, and stays because 'replace' is false`);
  }
}

function readsAs(path: string, content: Content | string, { host: { files } }: PlanContext): boolean {
  return (
    unlessFailing(() => {
      const real = files.resolve(path);
      const entry = files.entry(real);
      return entry?.kind === 'file' && files.holds(real, entry, content);
    }) ?? false
  );
}
