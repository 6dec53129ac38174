// While a large catalog is parsed, nearly every object survives, and V8 answers by growing its space for young objects
// to 32 MiB or more. The run has no use for that, and it would be a quarter of its memory.
import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { MIB } from '../common/bytes.ts';

/** Once a flag has changed, V8 refuses saved bytecode, which a small catalog would notice. */
const LARGE_CATALOG = 4 * MIB;
/** Beyond this the saving is a small share, and the more frequent collections cost a sixth of the time. */
const HUGE_CATALOG = 32 * MIB;
/** The last that is known to have the flag. V8 complains on stderr of one that it lacks. */
const NEWEST_V8 = 13;

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    // Reading it gives the error to report.
    return 0;
  }
}

/** This changes the whole process, so it is for the command and not for the API. */
export function fitHeapTo(catalogFile: string): void {
  const size = sizeOf(catalogFile);
  if (size >= LARGE_CATALOG && size < HUGE_CATALOG && Number.parseInt(process.versions.v8, 10) <= NEWEST_V8)
    setFlagsFromString('--semi-space-growth-factor=1');
}
