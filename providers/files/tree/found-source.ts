import type { Entry, ServedEntry } from '../../../src/sdk/index.ts';

/** A `source` that exists, on this host or on the server. */
export interface FoundSource {
  /** A real path, unless it is `served`. */
  path: string;
  entry: Entry;
  served?: ServedEntry;
}
