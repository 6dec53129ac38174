// What a `file` declares, but its other parameters keep it from bringing about.
import {
  type Content,
  type Entry,
  type PlanContext,
  unlessFailing,
  type ValidationIssue,
} from '../../../src/sdk/index.ts';
import { leftAlone } from '../../shared/left-alone.ts';
import type { Wanted } from './entry.ts';
import type { Params } from './schema.ts';

type Declared = Pick<Params, 'ensure' | 'replace' | 'purge' | 'recurse'> & { content?: Content | string };

const NAMES = { file: 'a file', directory: 'a directory', link: 'a link', special: 'a device, FIFO or socket' };

/** In a written catalog. `kind` is what the resource makes. */
export function contradictionsIn(
  { ensure, content, purge, recurse }: Declared,
  kind: Wanted['kind'] | Entry['kind'],
  entry?: Entry,
): ValidationIssue[] {
  const issues: ValidationIssue[] = [];
  const add = (parameter: string, message: string, hint?: string): number => issues.push({ parameter, message, hint });
  if (content !== undefined && (kind === 'directory' || kind === 'link'))
    add('content', `${NAMES[kind]} cannot have 'content'`, "remove 'content', or declare 'ensure: file'");
  if (ensure === 'file' && kind === 'directory')
    add('source', 'its source is a directory, and no file', "declare 'ensure: directory', or another source");
  if (purge && recurse !== 'true' && (kind ?? entry?.kind) === 'directory')
    add('purge', "nothing is purged, because 'purge' needs 'recurse: true'");
  return issues;
}

/** `entry` is what is at `path` now. */
export function reportShortfalls(
  path: string,
  entry: Entry | undefined,
  declared: Declared,
  { kind }: Wanted,
  context: PlanContext,
): void {
  const { content, replace } = declared;
  if (entry && !kind && content !== undefined && replace !== false && !readsAs(path, content, context)) {
    const remedy = entry.kind === 'directory' ? "'ensure: file' with 'force'" : "'ensure: file'";
    leftAlone(context, `it is ${NAMES[entry.kind]}, so its content is not managed`, `${remedy} replaces it`);
  }
  // Puppet passes over the rest without a word, and modules rely on that.
  if (context.catalog.fromPuppet) return;
  for (const { message, hint } of contradictionsIn(declared, kind, entry)) context.notDone(message, hint);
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
