// What each catalog of this host last declared and applied.
import { existsSync } from 'node:fs';
import { isMapping } from '../common/collections.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'applied.json';
/** A catalog may be put in place for its run only, or be saved under a new name each time. */
const MOST_WITHOUT_FILE = 3;
const MOST_CATALOGS = 50;

/** What finds a resource on the host once the catalog no longer has it. It holds no secret. */
export interface Trace {
  /** If that is not its title. */
  name?: string;
  /** The path that it owns. */
  path?: string;
  clues?: string[];
  /** Its type cannot be asked about it. */
  isOpaque?: true;
  /** For what a resource managed before it turned to something else: the reference and the words that name it. */
  former?: { ref: string; shownAs: string; remedy?: string };
  /** The outermost instance of a define that it is in. */
  instance?: string;
}

export interface AppliedCatalog {
  origin?: string;
  /** By reference, a hash of the parameters as last applied. Empty for a resource that has not been. */
  hashes: Record<string, string>;
  /** By reference, for the resources that leave something on the host. */
  traces?: Record<string, Trace>;
}

/** The one that was stored last comes first. */
export function readApplied(directory: StateDirectory): AppliedCatalog[] {
  const { version: _version, others, ...latest } = directory.read(FILE) ?? {};
  const isSound = (each: unknown): each is AppliedCatalog => isMapping(each) && isMapping(each.hashes);
  return [latest, ...(Array.isArray(others) ? others : [])].filter(isSound);
}

export function writeApplied(directory: StateDirectory, [latest, ...earlier]: AppliedCatalog[]): boolean {
  const others = earlier
    .filter(({ origin }, index) => index < MOST_WITHOUT_FILE || !origin?.startsWith('/') || existsSync(origin))
    .slice(0, MOST_CATALOGS);
  return directory.write(FILE, { ...latest, others }, false);
}
