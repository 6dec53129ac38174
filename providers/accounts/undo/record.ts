// What the journal keeps of a change to the account files. It is part of the journal's format, and holds password hashes.
import type { Account, Reversal, Shadow } from '../../../src/sdk/index.ts';

export type PasswdEntry = Omit<Account, 'local' | 'shadow'>;

interface Named {
  name: string;
  /** Names the user or group where the resource is not its own, as in a purge. */
  shownAs?: string;
}

export interface UserCreated extends Named {
  did: 'create user';
  /** In milliseconds since 1970. Files that are older are not the account's work. */
  at: number;
  /** As it was expected. The command's outcome has it as useradd made it, or null. */
  account: PasswdEntry;
  groups: string[];
  /** Whether useradd made a group of the user's name. */
  makesGroup?: boolean;
  /** The gid of such a group that was there already. */
  hadGroup?: number;
  /** The real paths that useradd made: the home, and then the directories above it. */
  directories: string[];
}

export interface UserRemoved extends Named {
  did: 'remove user';
  account: PasswdEntry;
  shadow?: Shadow;
  groups: string[];
  /** Whether its primary group had its name, so that userdel may have removed that too. */
  hadGroup: boolean;
  sharesId: boolean;
  /** Ranges as usermod takes them. */
  subuids: string[];
  subgids: string[];
}

export interface FieldSet extends Named {
  did: 'set field';
  field: 'home' | 'uid' | 'gid' | 'comment' | 'shell';
  from: string | number;
  to: string | number;
  movesHome?: boolean;
  /** Whether another account had the old uid too. */
  sharesId?: boolean;
  /** What had the new gid already, in the home. */
  hadNewGid?: string[];
}

export interface ShadowSet extends Named {
  did: 'set shadow';
  /** Only a new hash is recorded with a hash. */
  password?: { from: string; to: string; lastChange?: number };
  /** The days before and after, of the fields that changed. -1 stands for none. */
  ageing: Partial<Record<AgeingField, [number, number]>>;
}

export type AgeingField = Exclude<keyof Shadow, 'hash' | 'lastChange'>;

/** A user's groups, or a group's members. */
export interface ListSet extends Named {
  did: 'set groups' | 'set members';
  from: string[];
  to: string[];
}

export interface GroupCreated extends Named {
  did: 'create group';
  at: number;
  /** As it was expected. The command's outcome has the one that groupadd picked. */
  gid: number;
}

export interface GroupRemoved extends Named {
  did: 'remove group';
  gid: number;
  members: string[];
  sharesId: boolean;
  /** Whether /etc/gshadow gave it a password or administrators, which are not recorded. */
  hadGshadow: boolean;
}

export interface GroupRenumbered extends Named {
  did: 'renumber group';
  from: number;
  to: number;
  sharesId: boolean;
}

export type AccountRecord =
  UserCreated | UserRemoved | FieldSet | ShadowSet | ListSet | GroupCreated | GroupRemoved | GroupRenumbered;

/** Groups go by the same type, since taking back a user depends on what the run did to its group. */
export function accountReversal(record: AccountRecord): Reversal {
  return { type: 'User', record };
}

export function passwdEntryOf({ name, uid, gid, comment, home, shell }: Account): PasswdEntry {
  return { name, uid, gid, comment, home, shell };
}
