import { getOrCompute, unique } from '../../common/collections.ts';
import { Failure, Missing } from '../../common/problem.ts';
import { querySync } from '../commands/query.ts';
import type { Files } from '../files/files.ts';
import { type Account, type Group, parseGroup, parsePasswd, parseShadow, type Shadow } from './formats.ts';
import type { Identity } from './identity.ts';
import { directoryServices, type NssDatabase } from './nsswitch.ts';
import { Table } from './table.ts';

const uidOf = (account: Account): number[] => [account.uid];
const gidOf = (row: { gid: number }): number[] => [row.gid];
const membersOf = (group: Group): string[] => group.members;

/** Services that read local files, so that listing their accounts is quick and misses none. */
const LISTABLE_SERVICES = ['systemd', 'extrausers', 'altfiles', 'db'];

const MOST_NAMES_AT_ONCE = 256;

/** NSS still knows, by name and by its old number, what a dry run has removed or renumbered. */
function unlessPredicted<T extends { name: string }>(
  table: Table<T>,
  key: string,
  ask: () => T | undefined,
): T | undefined {
  const found = table.predicted.has(key) ? undefined : ask();
  return found && table.predicted.has(found.name) ? undefined : found;
}

/** Users and groups: the local files first, then NSS for names that are not there. */
export class Accounts {
  readonly passwd: Table<Account>;
  readonly groupFile: Table<Group>;
  private readonly shadowFile: Table<Shadow & { name: string }>;
  private readonly answers = new Map<string, string>();
  private readonly services = new Map<NssDatabase, string[]>();
  /** The names that `lookAhead` found to be nobody's. */
  private readonly unknown = { passwd: new Set<string>(), group: new Set<string>() };
  private groupFileStamp = '';

  constructor(
    private readonly files: Files,
    private readonly loginDefs: () => string,
  ) {
    const reader = (path: string) => (): string => files.readText(path) ?? '';
    this.passwd = new Table(reader('/etc/passwd'), (text) => parsePasswd(text, true));
    this.groupFile = new Table(reader('/etc/group'), (text) => parseGroup(text, true));
    this.shadowFile = new Table(reader('/etc/shadow'), parseShadow);
  }

  /** Differs after any local user or group has changed. */
  generation(): number {
    for (const table of [this.passwd, this.groupFile]) table.rows();
    return this.passwd.generation + this.groupFile.generation;
  }

  localUsers(): Account[] {
    return [...this.passwd.rows().values()];
  }

  localGroups(): Group[] {
    return [...this.groupFile.rows().values()];
  }

  localUser(name: string): Account | undefined {
    return this.passwd.rows().get(name);
  }

  localGroup(name: string): Group | undefined {
    return this.groupFile.rows().get(name);
  }

  localUserById(uid: number): Account | undefined {
    return this.localUsersById(uid)[0];
  }

  /** `allowdupe` lets several share one. */
  localUsersById(uid: number): Account[] {
    return this.passwd.having(uidOf, uid);
  }

  localGroupById(gid: number): Group | undefined {
    return this.localGroupsById(gid)[0];
  }

  localGroupsById(gid: number): Group[] {
    return this.groupFile.having(gidOf, gid);
  }

  /** The local accounts whose primary group this is. */
  primaryMembers(gid: number): Account[] {
    return this.passwd.having(gidOf, gid);
  }

  /** The local groups that list this name as a member. */
  memberships(name: string): Group[] {
    return this.groupFile.having(membersOf, name);
  }

  /** By name or by uid. */
  user(key: string): Account | undefined {
    const local = this.localUser(key) ?? (isId(key) ? this.localUserById(Number(key)) : undefined);
    if (local || this.unknown.passwd.has(key)) return local;
    return unlessPredicted(this.passwd, key, () => parsePasswd(this.askNss('passwd', key), false)[0]);
  }

  /** By name or by gid. */
  group(key: string): Group | undefined {
    const local = this.localGroup(key) ?? (isId(key) ? this.localGroupById(Number(key)) : undefined);
    if (local || this.unknown.group.has(key)) return local;
    return unlessPredicted(this.groupFile, key, () => parseGroup(this.askNss('group', key), false)[0]);
  }

  /**
   * Call before looking up a name that is likely to be new, so that one process answers for it and for some `others`.
   * The longer the answers have lasted, the more are asked for. A directory may be slow, and is asked only what is needed.
   */
  lookAhead(database: NssDatabase, name: string, others: () => readonly { name: string }[]): void {
    const unknown = this.unknown[database];
    const local = (database === 'passwd' ? this.passwd : this.groupFile).rows();
    const isOpen = (each: string): boolean =>
      !local.has(each) && !unknown.has(each) && !isId(each) && !this.answers.has(`${database} ${each}`);
    if (!isOpen(name) || this.hasDirectory(database)) return;
    const count = Math.min(unknown.size * 4, MOST_NAMES_AT_ONCE);
    const candidates = count > 0 ? others().map((each) => each.name) : [];
    const names = unique([name, ...candidates.filter(isOpen).slice(0, count)]);
    const known = new Set(this.askNss(database, ...names).match(/^[^:\n]+/gm));
    for (const each of names) if (!known.has(each)) unknown.add(each);
  }

  requireUser(key: string): Account {
    const account = this.user(key);
    if (!account) throw new Missing(`there is no user '${key}'`);
    return account;
  }

  /** A number stands for itself, whether or not an account has it. */
  uid(key: string): number {
    return isId(key) ? Number(key) : this.requireUser(key).uid;
  }

  gid(key: string): number {
    const gid = isId(key) ? Number(key) : this.group(key)?.gid;
    if (gid === undefined) throw new Missing(`there is no group '${key}'`);
    return gid;
  }

  shadow(account: Account): Shadow | undefined {
    if (!account.local) return parseShadow(this.askNss('shadow', account.name))[0];
    return account.shadow ?? this.shadowFile.rows().get(account.name);
  }

  groupNames({ groups }: Identity): string[] {
    return groups.flatMap((gid) => this.group(String(gid))?.name ?? []);
  }

  /** With every group that the account gets at login. */
  identity(account: Account): Identity {
    const groups = [account.gid, ...this.memberships(account.name).map((group) => group.gid)];
    if (!account.local || this.hasDirectory('group')) {
      const [, ...listed] = this.askNss('initgroups', account.name).trim().split(/\s+/);
      const fromDirectory = listed.map(Number).filter((gid) => !this.localGroupById(gid));
      groups.push(...fromDirectory);
    }
    return { uid: account.uid, gid: account.gid, groups: unique(groups) };
  }

  /** Whether LDAP, SSSD, NIS, systemd's userdb or the like may know names that the local files do not. */
  hasDirectory(database: NssDatabase): boolean {
    return this.servicesFor(database).length > 0;
  }

  /** Whether `directoryUsers` is sure to be complete. */
  canListUsers(): boolean {
    return this.servicesFor('passwd').every((service) => LISTABLE_SERVICES.includes(service));
  }

  /** The accounts that the directory services are willing to list. */
  directoryUsers(): Account[] {
    const listed = this.hasDirectory('passwd') ? parsePasswd(this.askNss('passwd'), false) : [];
    return listed.filter(({ name }) => !this.localUser(name) && !this.passwd.predicted.has(name));
  }

  /** A value from login.defs. */
  loginSetting(name: string): string | undefined {
    return [...this.loginDefs().matchAll(new RegExp(`^[ \\t]*${name}[ \\t]+"?([^\\s"]+)`, 'gm'))].at(-1)?.[1];
  }

  /** A number from login.defs. */
  loginDefault(name: string, fallback: number): number {
    const value = Number.parseInt(this.loginSetting(name) ?? '', 10);
    return Number.isNaN(value) ? fallback : value;
  }

  /** Call after anything that may have changed the files or the directory. */
  forget(): void {
    this.forgetLocal();
    this.services.clear();
    for (const names of Object.values(this.unknown)) names.clear();
  }

  /** Enough after a shadow tool: a name that nobody had is now in the local files, or is still nobody's. */
  forgetLocal(): void {
    for (const table of [this.passwd, this.groupFile, this.shadowFile]) table.recheck();
    this.answers.clear();
  }

  /** Call before members are compared: another program may have changed them, for instance while a guard ran. */
  refreshGroups(): void {
    const entry = this.files.entry(this.files.resolve('/etc/group'));
    const stamp = `${entry?.inode} ${entry?.size} ${entry?.changedAt}`;
    if (stamp !== this.groupFileStamp) this.groupFile.recheck();
    this.groupFileStamp = stamp;
  }

  private servicesFor(database: NssDatabase): string[] {
    return getOrCompute(this.services, database, () => directoryServices(database, this.files));
  }

  /** With no key, for every entry. */
  private askNss(database: string, ...key: string[]): string {
    const question = [database, ...key].join(' ');
    return getOrCompute(this.answers, question, () => {
      const { status, stdout, stderr } = querySync(['getent', '--', database, ...key]);
      if (status !== 0 && status !== 2) throw new Failure(`getent ${question} failed`, { output: stderr });
      return stdout;
    });
  }
}

export function isId(key: string): boolean {
  return /^\d+$/.test(key);
}
