// Taking back what a run did to files, links and directories.
import { formatMode } from '../../common/modes.ts';
import { nameOf, parentOf } from '../../common/paths.ts';
import { Failure, leftAlone, REDACTED } from '../../common/problem.ts';
import type { Identity } from '../../host/accounts/identity.ts';
import { groupName, ownerName } from '../../host/accounts/names.ts';
import type { Action } from '../../host/actions.ts';
import type { Content, Entry } from '../../host/files/disk.ts';
import { differenceFrom, type EntryState } from '../../host/files/entry-state.ts';
import { stagingPathFor } from '../../host/files/writer.ts';
import type { Host } from '../../host/host.ts';
import type { Change } from '../../sdk/contract.ts';
import type { Backup } from '../../store/backups.ts';
import type { EntryChange } from './net-changes.ts';

/** Gives the backup that a change names, if that is still there. */
export type CopyOf = (change: EntryChange) => Copy | undefined;

type Copy = Pick<Backup, 'original'> & { content: Content };

/** Whether what was there before the run can be had only from a backup. */
export function needsCopy({ before: { kind }, keepsContent }: EntryChange): boolean {
  return !keepsContent && (kind === 'file' || kind === 'special');
}

/** A user's rights are enough only for what is to be that user's. */
function rightsFor({ as, before: { kind, uid, gid = -1 } }: EntryChange): Identity | undefined {
  return as && (kind === 'absent' || (uid === as.uid && (gid === as.gid || as.groups.includes(gid)))) ? as : undefined;
}

function inMemory(copy: Copy | undefined, { files }: Host): Copy | undefined {
  return copy && { ...copy, content: files.read(copy.content, Infinity) };
}

function isAsBefore(change: EntryChange, entry: Entry | undefined, copyOf: CopyOf, host: Host): boolean {
  if (differenceFrom(change.before, change.path, entry, host)) return false;
  if (!entry || !needsCopy(change) || entry.kind === 'special') return true;
  const copy = copyOf(change);
  return copy !== undefined && host.files.holds(change.path, entry, copy.content);
}

function describeDifference(difference: string, expected: EntryState | undefined, entry: Entry | undefined): string {
  if (difference !== 'kind') return `its ${difference} has changed since`;
  if (!entry) return 'it has been removed since';
  return expected?.kind === 'absent' ? `a ${entry.kind} has been put there since` : `it is a ${entry.kind} now`;
}

function requireSamePlace({ path, mount, as }: EntryChange, { files, mounts }: Host): void {
  const holder = mounts.holding(path)?.target ?? '/';
  if (holder !== mount && holder === path) throw leftAlone(path, 'a filesystem is mounted on it');
  if (holder !== mount)
    throw leftAlone(path, mounts.at(mount) ? `${holder} is mounted over it` : `${mount} is not mounted`);
  if (files.as(as, () => files.locate(path)) !== path) throw leftAlone(path, 'a directory above it is a link now');
}

/** Whether the entry is as the run left it, and so to be taken back. Throws if it is neither that nor as it was before. */
export function needsReversal(change: EntryChange, copyOf: CopyOf, host: Host): boolean {
  const { path, left, before, earlier, copy } = change;
  const { files } = host;
  requireSamePlace(change, host);
  const look = (copies: CopyOf): boolean => {
    const entry = files.entry(path);
    if (isAsBefore(change, entry, copies, host)) return false;
    const differences = left.map((state) => differenceFrom(state, path, entry, host));
    const isAsLeft = differences.includes(undefined);
    if (isAsLeft && !(change.hasOthersWork && entry?.kind === 'file')) return true;
    // An undo of this run has been here before.
    if (earlier.some((each) => isAsBefore(each, entry, copies, host))) return false;
    const hint = copy && before.kind === 'file' ? `'agent restore --list ${path}' shows its copies` : undefined;
    if (isAsLeft) throw leftAlone(path, 'something else wrote to it between two edits of the run', hint);
    throw leftAlone(path, describeDifference(differences[0] ?? 'kind', left[0], entry), hint);
  };
  const rights = rightsFor(change);
  if (!rights) return look(copyOf);
  // A file server may refuse root what it allows the user, who in turn cannot read the store.
  const copies = new Map([change, ...earlier].filter(needsCopy).map((each) => [each, inMemory(copyOf(each), host)]));
  return files.as(rights, () => look((each) => copies.get(each)));
}

/** As far as can be told without trying. */
export function isWritable(change: EntryChange, { files }: Host): boolean {
  const { path, inPlace } = change;
  const rights = rightsFor(change);
  const asked = [...(inPlace ? [] : [parentOf(path)]), path].filter((each) =>
    files.as(rights, () => files.entry(each)),
  );
  return asked.every((each) => files.isWritable(each) || files.as(rights, () => files.isWritable(each)));
}

function attributeChanges({ path, before }: EntryChange, entry: Entry | undefined, host: Host): Change[] {
  if (entry?.kind !== before.kind) return [];
  const changes: Change[] = [];
  const note = <T>(what: string, from: T | undefined, to: T | undefined, shown: (value: T) => string): void => {
    if (from !== undefined && to !== undefined && from !== to)
      changes.push({ what, from: shown(from), to: shown(to), actions: [] });
  };
  note('owner', entry.uid, before.uid, (uid) => ownerName(uid, host));
  note('group', entry.gid, before.gid, (gid) => groupName(gid, host));
  note('mode', entry.mode, before.mode, formatMode);
  note('label', host.labels.of(path), before.label, String);
  return changes;
}

function requireEmpty(path: string, { files }: Host): void {
  const [name] = files.list(path).filter((each) => each !== nameOf(stagingPathFor(path)));
  if (name !== undefined) throw leftAlone(path, `it is not empty, but holds ${name}`);
}

function actionFor(change: EntryChange, entry: Entry | undefined, copyOf: CopyOf, host: Host): Action {
  const { path, before, keepsContent, backup, inPlace, undoGroup: group } = change;
  const { kind, uid, gid, mode, label, target = '' } = before;
  const as = rightsFor(change);
  const common = { path, as, undo: group === undefined ? undefined : { group } };
  if (keepsContent) return { kind: 'attributes', ...common, uid, gid, mode, label, isLink: kind === 'link' };
  if (kind === 'absent') return { kind: 'remove', ...common, isDirectory: entry?.kind === 'directory', backup };
  if (kind === 'directory')
    return { kind: 'mkdir', ...common, uid, gid, mode, label, original: copyOf(change)?.original };
  if (kind === 'link') return { kind: 'link', ...common, target, uid, gid, label, backup };
  const copy = as ? inMemory(copyOf(change), host) : copyOf(change);
  if (!copy) throw new Failure(`${path} cannot be put back: there is no copy of it`);
  const { content, original } = copy;
  return { kind: 'write', ...common, content, original, uid, gid, mode, label, inPlace, backup };
}

/** The changes that put back an entry which `isDue`. */
export function reversalOf(change: EntryChange, copyOf: CopyOf, host: Host): Change[] {
  const { path, before, keepsContent, secret, as } = change;
  const { files } = host;
  const [entry, parent] = files.as(as, () => [files.entry(path), files.entry(parentOf(path))]);
  if (parent?.kind !== 'directory') throw leftAlone(path, `the directory ${parentOf(path)} is gone`);
  if (before.kind === 'absent' && entry?.kind === 'directory') files.as(as, () => requireEmpty(path, host));
  const actions = [actionFor(change, entry, copyOf, host)];
  const attributes = attributeChanges(change, entry, host);
  if (keepsContent) return attributes.map((each, index) => (index === 0 ? { ...each, actions } : each));
  // This also marks the file as secret, for whoever takes the undo back.
  const showDiff = !secret;
  const shown = (target: string | undefined): string | undefined => (secret ? REDACTED : target);
  if (entry?.kind !== before.kind) {
    const to = before.kind === 'link' ? `link to ${shown(before.target)}` : before.kind;
    return [{ what: 'ensure', from: entry?.kind ?? 'absent', to, actions, showDiff }];
  }
  const main: Change =
    before.kind === 'link'
      ? { what: 'target', from: shown(files.linkTarget(path)), to: shown(before.target), actions, showDiff }
      : { what: 'content', actions, showDiff };
  return [main, ...attributes];
}
