// For the types that edit lines of a file. Neighbours whose plans use only these can share one read and one write.
import { textToBytes } from '../common/bytes.ts';
import { type LineEdit, LineFile } from '../common/line-file.ts';
import { splitLines } from '../common/lines.ts';
import { parentOf } from '../common/paths.ts';
import type { Attributes, WriteFile } from '../host/actions.ts';
import type { Entry } from '../host/files/disk.ts';
import type { Host } from '../host/host.ts';
import { requireDirectory } from './actions.ts';

/** A missing file has no lines, and no `entry`. */
export class HostLines extends LineFile {
  constructor(
    readonly real: string,
    readonly entry: Entry | undefined,
    text: string,
  ) {
    super(splitLines(text));
  }

  get exists(): boolean {
    return this.entry !== undefined || this.isEdited;
  }
}

type EditAttributes = Attributes & Pick<WriteFile, 'secret'>;

/** Its `content` is put together only when it is asked for. */
export interface LineWrite extends WriteFile {
  edited: { file: HostLines; edit: LineEdit; attributes: EditAttributes; content?: Buffer };
}

/** It is one getter for all writes, since an object with a getter of its own is slow. */
const LAZY_CONTENT = {
  enumerable: true,
  get(this: LineWrite): Buffer {
    const { edited } = this;
    edited.content ??= textToBytes(edited.file.textWith(edited.edit));
    return edited.content;
  },
};

const isSame = (a: Entry | undefined, b: Entry | undefined): boolean =>
  a?.inode === b?.inode && a?.changedAt === b?.changedAt && a?.size === b?.size;

/** The file at any path, with the edits of neighbours that are still to be written. It is read again once it has changed. */
export function linesOf(path: string, host: Host): HostLines {
  const { files } = host;
  const real = host.cached(`real path of ${path}`, () => files.resolve(path));
  const known = host.cached(linesOf, () => new Map<string, HostLines>());
  let file = known.get(real);
  if (file?.isEdited) return file;
  const entry = files.entry(real);
  if (!file || !isSame(file.entry, entry)) file = new HostLines(real, entry, files.readText(path) ?? '');
  known.set(real, file);
  return file;
}

/** Like `rewrite`, for some of the lines. */
export function editLines(file: HostLines, edit: LineEdit, host: Host, attributes: EditAttributes = {}): LineWrite {
  const { real } = file;
  if (!file.exists) requireDirectory(parentOf(real), host);
  const edited = { file, edit, attributes };
  const write = { kind: 'write', path: real, basis: host.files.basisOf(real), edited, ...attributes };
  return Object.defineProperty(write, 'content', LAZY_CONTENT) as LineWrite;
}
