// Everything a plan may ask for, as data. All paths are real ones (see `Files.locate`).
import type { Account, Group } from './accounts/formats.ts';
import type { Identity } from './accounts/identity.ts';
import type { Command } from './commands/command.ts';
import type { Content, Entry } from './files/disk.ts';
import type { LiveMount } from './mounts/mountinfo.ts';

export interface Attributes {
  uid?: number;
  gid?: number;
  mode?: number;
  /** The SELinux label. Left out, a new entry gets the policy's default; null leaves it to the kernel. */
  label?: string | null;
}

/** For an action that changes who can log in. A rollback leaves in place what `closes` a way in. */
export type Access = 'opens' | 'closes' | 'changes';

interface OnPath {
  path: string;
  access?: Access;
  /** Act with this user's rights instead of root's. */
  as?: Identity;
  /**
   * `false` if it goes with a change that `agent undo` cannot take back. Of the files in a `group`, which is named in
   * words, none is taken back if another's content cannot be.
   */
  undo?: false | { group: string };
  /** For an edit: what the plan found at the path, or null for nothing. If that has changed, the plan starts again. */
  basis?: Entry | null;
  /** Goes ahead even if it cannot be recorded: it ends someone's access, or frees a full disk. */
  urgent?: boolean;
}

interface Judged {
  /** Runs once the action is done, and must accept the result. Otherwise the file or link that was there returns. */
  judge?: Command;
}

/** For an entry that is put back: what the backup store has of it besides its content, owner and mode. */
export interface Original {
  /** The copy in the store. */
  stored: string;
  /** Whether that has the entry's ACL and extended attributes. */
  hasAttributes?: boolean;
  accessedAt: number;
  modifiedAt: number;
  /** There is no room for a second file, so the copy itself is to go back if it can. */
  shouldMove?: boolean;
  /** Gives a duplicate of the copy that may be moved into place, if one can be had cheaply. Only a real write asks. */
  takeDuplicate?(): string | undefined;
}

/** Attributes left out are kept from the file being replaced, along with its ACL and extended attributes. */
export interface WriteFile extends OnPath, Attributes, Judged {
  kind: 'write';
  content: Content;
  /** Must accept the staged file before it goes in place. */
  validate?: (stagedPath: string) => Command;
  /** Overwrite it, which is not atomic, because its directory may not be written to. */
  inPlace?: boolean;
  /** The content is a finished file of the plan's own, which is renamed into place. Nothing is kept from the old one. */
  moves?: boolean;
  /** Every run compares the content, and so would mend a new file that a power cut has torn. Its sync may then wait. */
  isCompared?: boolean;
  /** Whether the content holds a secret; by default, whether its resource has a sensitive value. */
  secret?: boolean;
  /** The files that the content was put together from. It is as secret as they are. */
  parts?: string[];
  backup?: boolean;
  original?: Original;
}

/** Only the check of a write, for where something else must go before the write is made. */
export interface CheckContent extends Omit<WriteFile, 'kind' | 'validate'> {
  kind: 'check';
  validate: (stagedPath: string) => Command;
}

export interface MakeDirectory extends OnPath, Attributes {
  kind: 'mkdir';
  original?: Original;
}

export interface MakeLink extends OnPath, Attributes, Judged {
  kind: 'link';
  target: string;
  backup?: boolean;
}

export interface SetAttributes extends OnPath, Attributes {
  kind: 'attributes';
  isLink?: boolean;
}

/** One entry; a directory must be empty. */
export interface Remove extends OnPath, Judged {
  kind: 'remove';
  isDirectory?: boolean;
  backup?: boolean;
}

export type FileAction = WriteFile | MakeDirectory | MakeLink | SetAttributes | Remove;

/** Whatever in a tree has one uid or gid gets another. */
export interface Reowning {
  kind: 'reowned';
  tree: string;
  from: { uid: number; gid: number };
  to: { uid: number; gid: number };
}

/** What a command will have done, for a dry run to go on from. */
export type Effect =
  | FileAction
  | Reowning
  | { kind: 'account'; name: string; account: Account | undefined }
  | { kind: 'group'; name: string; group: Group | undefined }
  | { kind: 'mounted'; mount: Pick<LiveMount, 'target' | 'source' | 'type' | 'options'>; bindOf?: string }
  | { kind: 'remounted'; target: string; options: string[] }
  /** `alone`: an earlier step has kept the unmount from propagating. */
  | { kind: 'unmounted'; target: string; alone?: boolean }
  | { kind: 'moved'; from: string; to: string }
  | { kind: 'assume'; key: string; value: unknown }
  /** There is no telling what will be beneath this path or, unless it `staysItself`, at it. */
  | { kind: 'filled'; tree: string; why: string; staysItself?: boolean }
  /** It may create files, accounts or anything else. */
  | { kind: 'unknown' };

/** How a command is taken back: the provider of this type is given the record, which is stored as JSON. */
export interface Reversal {
  type: string;
  record: unknown;
  /**
   * By default it is taken back in its place, in the reverse of the run's order. A `refresh` is repeated once the files
   * are back, in the run's order. What is `last` follows the refreshes.
   */
  when?: 'refresh' | 'last';
  /** Whether there is something to take back even if the command has failed. */
  evenIfFailed?: boolean;
  /** What an undo will not be able to put back. The dry run of a rollback tells of it. */
  caveat?: string;
}

export interface RunCommand {
  kind: 'run';
  command: Command;
  effects: Effect[];
  /** Directories it writes in, so that it is held back if they lie on a mount that is not there. */
  writesIn?: string[];
  /** For tools whose exit status proves nothing: throws unless the command had its effect. */
  confirm?: () => void;
  /** Is given what it printed, if it has succeeded. That may explain a failure that shows only later. */
  onOutput?: (output: string | undefined) => void;
  /** For a dry run: throws if the host already shows that the command would fail. */
  foresee?: () => void;
  /** Left out, `agent undo` lists it as something that it cannot take back. `false` if there is nothing to list. */
  undo?: Reversal | false;
  /** For the undo: what only the end of the command can tell, whether or not it has failed. It is stored as JSON. */
  outcome?: () => unknown;
  /** Called before each further try, so that `outcome` can leave out what others did meanwhile. */
  beforeRetry?: () => void;
  access?: Access;
  /** Goes ahead even if it cannot be recorded, as the lock of an account must. */
  urgent?: boolean;
}

/** Stores a value for later runs; undefined forgets it. */
export interface Remember {
  kind: 'remember';
  /** Another comes at once, and stores both. */
  isFollowed?: boolean;
  key: string;
  value: unknown;
}

/** A change that another program makes in its own way. It may do anything, and no backup or guard covers it. */
export interface Delegated {
  kind: 'delegated';
  perform(): Promise<unknown>;
}

export type Action = FileAction | CheckContent | RunCommand | Remember | Delegated;
