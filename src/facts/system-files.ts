// For /proc, /sys and /etc, where what cannot be read is a fact that this host does not have.
import { readdirSync, readFileSync } from 'node:fs';
import type { Mapping } from '../common/collections.ts';

/** Facter's structured facts, and its flat legacy facts. */
export interface FactGroup {
  core: Mapping;
  legacy?: Mapping;
}

/** A file's text, trimmed. Undefined if the file is unreadable or empty. */
export function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8').trim() || undefined;
  } catch {
    return undefined;
  }
}

export function listingOrNone(directory: string): string[] {
  try {
    return readdirSync(directory).sort();
  } catch {
    return [];
  }
}

export function readableSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  const units = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
  const index = units.findIndex((_, each) => Math.round((100 * bytes) / 1024 ** (each + 1)) < 102_400);
  return `${(Math.round((100 * bytes) / 1024 ** (index + 1)) / 100).toFixed(2)} ${units[index]}`;
}

/** Gives each size twice: readable as `NAME`, and exact as `NAME_bytes`. */
export function sizes(byName: Record<string, number>): Mapping {
  return Object.fromEntries(
    Object.entries(byName).flatMap(([name, bytes]) => [
      [name, readableSize(bytes)],
      [`${name}_bytes`, bytes],
    ]),
  );
}

export function percentage(part: number, whole: number): string {
  return `${(whole > 0 ? (100 * part) / whole : 0).toFixed(2)}%`;
}
