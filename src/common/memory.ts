// V8 ends the process when its heap is full, and the kernel does when the machine is. So large work asks first.
import { readFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MIB } from './bytes.ts';
import { Failure } from './problem.ts';

/** For less than this, asking would cost more than it is worth. */
export const NEGLIGIBLE = 16 * MIB;
/** The heap's limit includes room for young objects, which nothing that lasts can use. */
const OLD_SHARE = 0.9;

export class TooLarge extends Failure {}

function oldSpaceLimit(heapLimit: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return given === undefined ? heapLimit * OLD_SHARE : Number(given) * MIB;
}

function freeSwap(): number {
  return Number(/^SwapFree:\s*(\d+)/m.exec(readFileSync('/proc/meminfo', 'latin1'))?.[1] ?? 0) * 1024;
}

/** In bytes. */
function room(): { heap: number; machine: number } {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const inGroup = (process.constrainedMemory() || Infinity) - process.memoryUsage.rss();
  return { heap: oldSpaceLimit(limit) - used, machine: Math.min(freemem(), inGroup) + freeSwap() };
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}

export function hasRoomFor(bytes: number): boolean {
  const fits = (): boolean => bytes <= Math.min(...Object.values(room()));
  if (bytes < NEGLIGIBLE || fits()) return true;
  collectGarbage();
  return fits();
}

export function howToMakeRoom(): string {
  const { heap, machine } = room();
  return heap < machine ? 'NODE_OPTIONS=--max-old-space-size=MIB lets Node use more' : 'free some memory, or split it';
}

export function requireRoom(bytes: number, file: string, hint?: string): void {
  if (hasRoomFor(bytes)) return;
  const { heap, machine } = room();
  const [needed, left] = [bytes, Math.min(heap, machine)].map((each) => Math.max(0, Math.round(each / MIB)));
  throw new TooLarge(
    `it is too large for the memory at hand: it needs at least ${needed} MiB more, and ${left} MiB are left`,
    {
      location: { file },
      hint: hint ?? howToMakeRoom(),
    },
  );
}
