import { LineFile } from '../../src/common/line-file.ts';
import { splitLines } from '../../src/common/lines.ts';

export const fileOf = (text) => new LineFile(splitLines(text));

export const entriesIn = (text, format) => fileOf(text).indexedBy(format).entries;

/** `edit` is given the text's file, and returns a `LineEdit`. */
export function edited(text, edit) {
  const file = fileOf(text);
  return file.textWith(edit(file));
}
