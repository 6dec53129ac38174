// The plain data that the optional members of a provider take and give.
import type { Mapping } from '../common/collections.ts';

export type RubyNeed = 'type' | 'provider' | 'purge' | 'function';

/** Among the steps that are ready, a `first` one goes at once, and a `purge` only when nothing else is ready. */
export type Phase = 'first' | 'purge';

export interface ValidationIssue {
  message: string;
  parameter?: string;
  hint?: string;
  /** Valid for Puppet, but not implemented here. */
  unsupported?: boolean;
  /** For what is unsupported: what Puppet's library could supply. */
  needs?: RubyNeed;
  /** The resource fails before the run's first change, and the rest of the catalog is applied. */
  doomed?: boolean;
  /** It is reported, and the resource is applied as declared. */
  isWarning?: boolean;
}

export interface PurgeRule {
  /** Ids up to this one are spared; `true` stands for the system's own range. */
  spareUpTo?: number | boolean;
  spareIds: number[];
  locations: string[];
}

export interface Described {
  title: string;
  parameters: Mapping;
}

export interface UndoCircumstances {
  /** From the start of the run to that of the undo, in milliseconds since 1970. */
  period: { from: number; to: number };
  /** Whether the run rewrote the file at this real path, and the undo cannot put it back. */
  stays(path: string): boolean;
  /** The real paths of the entries that the undo has so far failed to take back. */
  unrestored: readonly string[];
  /** The real paths of the directories that the run made, changed or mounted something on. */
  places: ReadonlySet<string>;
  /** What the action's `outcome` gave. Undefined if the run was killed during the command. */
  outcome: unknown;
  hasFailed: boolean;
  /** The records of this type that the undo takes back, this one included, in the run's order. */
  records: readonly unknown[];
  mayDowngrade: boolean;
  /** In a dry run: whether it has passed over a command, which might have ended processes or mounted something. */
  hasPretended: boolean;
}

export type IsDue = (lastApplied: Date | undefined, now: Date) => boolean;

/** Why the host is as declared in spite of a warning. What fits none of these is `notDone`. */
export type WarningKind =
  /** It is about something that the catalog does not declare. */
  | 'undeclared'
  /** Puppet defines that declaration, in a compiled catalog, as doing nothing. */
  | 'nothing in Puppet'
  /** A key is in place, and sshd is told on purpose to keep the account out, always or for some connections. */
  | 'access closed'
  /** A purge leaves a line or a file by which sshd lets nobody into the account. */
  | 'opens nothing'
  /** A dry run tells what the real run may meet. */
  | 'foreseen'
  /** A type in Ruby says so, and Puppet's library judges whether that fails. */
  | 'from Ruby';

/** Whose way in counts. An administrator is one who can become root. */
export type Entrant = 'anyone' | 'administrator';
