// How the entries of a file are sought once their resources have left the catalog.
import { createHash } from 'node:crypto';
import type { Leftover } from '../../src/sdk/index.ts';

/** For a type whose `describe` reads only the usual file. In another `target`, the name is sought as a word. */
export const inTarget: Leftover<{ target?: string }> = {
  clues: ({ name, params: { target } }) => (target === undefined ? undefined : [target, name]),
  isThere: ([target = '', name = ''], { host }) =>
    host
      .cached(
        `words of ${target}`,
        () =>
          new Set(
            host.files
              .readText(target)
              ?.replace(/^\s*#.*/gm, '')
              .split(/[\s,]+|:(?=\s)/),
          ),
      )
      .has(name),
};

/** Stands for a line in what is stored, since the line may hold a secret. */
export function digestOfLine(line: string): string {
  return createHash('sha256').update(line.trim()).digest('base64').slice(0, 8);
}
