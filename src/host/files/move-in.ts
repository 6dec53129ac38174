import { childOf, nameOf, parentOf } from '../../common/paths.ts';
import type { WriteFile } from '../actions.ts';
import { kernelPath } from './directory-handles.ts';
import type { Disk } from './disk.ts';

/** Makes a write that `moves`. False if its content is on another mount, and so has to be copied. */
export function moveIn({ moves, content, path }: WriteFile, disk: Disk): boolean {
  if (!moves || !('file' in content) || disk.mounts.holding(content.file) !== disk.mounts.holding(path)) return false;
  // An address lasts only until another directory is asked for, so one of the two is held open.
  disk.holding('open', parentOf(content.file), (directory) =>
    disk.attempt('replace', path, (to, calls) =>
      calls.rename(kernelPath(childOf(directory, nameOf(content.file))), to),
    ),
  );
  return true;
}
