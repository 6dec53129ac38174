// How two catalogs differ. This is what `--format json` prints, so a field keeps its meaning within a version.

export const DIFF_VERSION = 1;

/** It has `hidden`, a `diff`, a `note`, or the values that are set. */
export interface ParameterDifference {
  name: string;
  /** For an entry of a tree that is copied: its path in the tree. */
  path?: string;
  old?: unknown;
  new?: unknown;
  /** The hunks of a unified diff. */
  diff?: string;
  /** What has happened to content that is no text, or what the values do not show. */
  note?: string;
  hidden?: true;
}

export interface ResourceDifference {
  resource: string;
  change: 'added' | 'changed' | 'removed';
  /** For a removed resource: whether it leaves anything behind. */
  staysOnHost?: boolean;
  parameters: ParameterDifference[];
}
