import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isWithin } from '../../../common/paths.ts';
import { reasonOf } from '../../../common/problem.ts';
import { noteInput } from '../../inputs.ts';
import { WORKING_SIZE } from './dialect.ts';

/** Links count for where they lead. */
export function readTemplate(file: string, directories: string[]): string {
  const refusal = (reason: string): Error => new Error(`cannot read the template ${file}: ${reason}`);
  const attempt = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw refusal(reasonOf(error));
    }
  };
  noteInput(file);
  const real = attempt(() => realpathSync.native(file));
  if (
    !directories.some((directory) =>
      isWithin(
        real,
        attempt(() => realpathSync.native(directory)),
      ),
    )
  )
    throw refusal("it is outside the catalog's own folders");
  const stats = attempt(() => statSync(real));
  if (!stats.isFile()) throw refusal('it is not a regular file');
  if (stats.size > WORKING_SIZE) throw refusal('it is too large');
  const bytes = attempt(() => readFileSync(real));
  if (!isUtf8(bytes)) throw refusal('it is not UTF-8');
  return bytes.toString();
}
