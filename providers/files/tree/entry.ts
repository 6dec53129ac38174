// Brings one file, link or directory to what is wanted of it.
import {
  type Action,
  type Attributes,
  type Change,
  type Content,
  type Entry,
  type EntryKind,
  Failure,
  formatMode,
  groupName,
  type Host,
  isWithin,
  modeUnder,
  ownerName,
  type PlanContext,
  parentOf,
  requireDirectory,
  type SyncPlan,
  type WriteFile,
} from '../../../src/sdk/index.ts';
import { beyondJudging, type Checks } from './checks.ts';
import { type LabelRule, labelDifferences, labelFor } from './labels.ts';
import { applyMode } from './mode.ts';
import { mountUseWithin } from './mount-use.ts';
import { type Removal, removeTree, sideCopy } from './remove.ts';

/** What holds for every entry of one resource. */
export interface Policy extends Removal, Checks {
  /** The ids that will do; the first is the one to set. */
  uids: number[] | undefined;
  gids: number[] | undefined;
  mode: string | undefined;
  /** What a symbolic mode starts from in a new file. */
  newFileMode(path: string): number;
  labels: LabelRule | undefined;
  replace: boolean;
  force: boolean;
  showDiff: boolean;
  sourcePermissions: 'ignore' | 'use' | 'use_when_creating';
}

export interface Wanted {
  /** Undefined: whatever is there, and nothing if nothing is. */
  kind: EntryKind | undefined;
  content?: Content | string;
  target?: string;
  /** What it is copied from. */
  source?: Entry;
  /** For content that is fetched, or put together from files: when the last of it changed. */
  partsChangedAt?: number;
  /** The local files that the content is joined from. */
  parts?: string[];
}

export function* convergeEntry(
  path: string,
  entry: Entry | undefined,
  wanted: Wanted,
  policy: Policy,
  context: PlanContext,
): SyncPlan {
  const { host } = context;
  if (!entry || (wanted.kind && wanted.kind !== entry.kind && policy.replace)) {
    if (wanted.kind) yield* create(path, entry, wanted, policy, context);
    return;
  }
  const attributes = attributesFor(path, entry.kind, entry, wanted, policy);
  if (policy.labels) attributes.label = labelFor(path, entry.kind, entry, policy.labels, host);
  const differences = differencesOf(path, entry, attributes, policy, host);
  const { content, target } = wanted;
  const inputChangedAt = wanted.source?.changedAt ?? wanted.partsChangedAt;
  const about = {
    path: path === policy.root ? undefined : path,
    inputChangedAt,
    foundChangedAt: inputChangedAt === Infinity ? entry.changedAt : undefined,
  };

  if (policy.replace && entry.kind === 'file' && content !== undefined && !host.files.holds(path, entry, content)) {
    const actions = checkedFirst([
      ...sideCopy(path, entry, policy.backup),
      { ...writeAction(path, content, attributes, policy), parts: wanted.parts },
    ]);
    yield [{ ...about, what: 'content', actions, showDiff: policy.showDiff }, ...differences];
  } else if (
    policy.replace &&
    entry.kind === 'link' &&
    target !== undefined &&
    host.files.linkTarget(path) !== target
  ) {
    const label = attributes.label ?? host.labels.of(path);
    const { uid, gid } = attributes;
    const link: Action = { kind: 'link', path, target, uid, gid, label, judge: policy.entryJudge };
    yield [
      { ...about, what: 'target', from: host.files.linkTarget(path), to: target, actions: [link] },
      ...differences,
    ];
  } else if (differences[0]) {
    const owner = {
      uid: attributes.uid === entry.uid ? undefined : attributes.uid,
      gid: attributes.gid === entry.gid ? undefined : attributes.gid,
    };
    differences[0].actions.push({ kind: 'attributes', path, ...attributes, ...owner, isLink: entry.kind === 'link' });
    yield differences;
  }
}

function* create(
  path: string,
  entry: Entry | undefined,
  wanted: Wanted,
  policy: Policy,
  context: PlanContext,
): SyncPlan {
  const { host } = context;
  const { kind = 'file', content = '', target = '', parts } = wanted;
  const actions = sideCopy(path, entry, policy.backup);
  if (entry) requireReplaceable(path, entry, wanted, policy, context);
  else requireDirectory(parentOf(path), host);

  const attributes = attributesFor(path, kind, undefined, wanted, policy);
  if (policy.labels) attributes.label = labelFor(path, kind, undefined, policy.labels, host);
  const write =
    kind === 'directory' || kind === 'link' ? undefined : { ...writeAction(path, content, attributes, policy), parts };
  if (entry?.kind === 'directory') {
    if (write?.validate) yield { unreported: [{ ...write, kind: 'check', validate: write.validate }] };
    yield* clearDirectory(path, kind, policy, context);
  } else if (entry && kind === 'directory') actions.push({ kind: 'remove', path, backup: policy.backup !== false });

  // What another program makes there meanwhile is judged afresh, since it may have to stay.
  const basis = entry ? undefined : null;
  const isCompared = policy.replace && wanted.content !== undefined;
  if (write)
    actions.push(entry?.kind === 'directory' ? { ...write, validate: undefined } : { ...write, basis, isCompared });
  else if (kind === 'directory') actions.push({ kind: 'mkdir', path, ...attributes });
  else
    actions.push({
      kind: 'link',
      path,
      target,
      ...attributes,
      backup: policy.backup !== false,
      basis,
      judge: policy.entryJudge,
    });
  yield {
    what: 'ensure',
    path: path === policy.root ? undefined : path,
    from: entry && entry.kind !== 'directory' ? entry.kind : 'absent',
    to: kind === 'link' ? `link to ${target}` : kind,
    actions,
    showDiff: write && policy.showDiff,
    inputChangedAt: wanted.source?.changedAt ?? wanted.partsChangedAt,
  };
}

/** Before anything goes: whether all of it may, and whether what is to take its place can be had. */
function requireReplaceable(path: string, entry: Entry, wanted: Wanted, policy: Policy, { host }: PlanContext): void {
  const isDirectory = entry.kind === 'directory';
  const refusal = `will not replace ${isDirectory ? 'the directory ' : ''}${path} with a ${wanted.kind}`;
  if (isDirectory && !policy.force)
    throw new Failure(refusal, { hint: "'force' allows it, and removes all that is in it" });
  const judge = wanted.kind === 'link' ? policy.entryJudge : wanted.kind === 'file' && policy.judge;
  if (judge && (isDirectory || entry.kind === 'special')) throw beyondJudging(refusal);
  const use = mountUseWithin(path, host);
  if (use) throw new Failure(`${refusal}: ${use}`);
  const { content } = wanted;
  if (!isDirectory || typeof content !== 'object') return;
  const names = 'file' in content ? [content.file, ...host.mounts.aliasesOf(content.file)] : [];
  if (names.some((name) => isWithin(name, path))) throw new Failure(`${refusal}: its source, ${names[0]}, is in it`);
  host.files.requireReadable(content);
}

function* clearDirectory(path: string, replacement: EntryKind, policy: Policy, context: PlanContext): SyncPlan {
  if (yield* removeTree(path, policy, context)) return;
  throw new Failure(`will not replace the directory ${path} with a ${replacement}: it could not be emptied`);
}

function writeAction(
  path: string,
  wanted: Content | string,
  attributes: Attributes,
  { validate, judge, backup }: Policy,
): WriteFile {
  const content = typeof wanted === 'string' ? Buffer.from(wanted) : wanted;
  return { kind: 'write', path, content, ...attributes, validate, judge, backup: backup !== false };
}

/** So that content which is rejected leaves the copy beside the file alone too. */
function checkedFirst(actions: Action[]): Action[] {
  const write = actions.at(-1);
  if (actions.length < 2 || write?.kind !== 'write' || !write.validate) return actions;
  const check: Action = { ...write, kind: 'check', validate: write.validate };
  return [check, ...actions.with(-1, { ...write, validate: undefined })];
}

/** Only those that are managed. */
function attributesFor(
  path: string,
  kind: EntryKind,
  entry: Entry | undefined,
  { source }: Wanted,
  policy: Policy,
): Attributes {
  const { uids, gids, mode, sourcePermissions } = policy;
  const model =
    sourcePermissions === 'use' || (sourcePermissions === 'use_when_creating' && !entry) ? source : undefined;
  const isDirectory = kind === 'directory';
  const uid = entry && uids?.includes(entry.uid) ? entry.uid : (uids?.[0] ?? model?.uid);
  const gid = entry && gids?.includes(entry.gid) ? entry.gid : (gids?.[0] ?? model?.gid);
  if (kind === 'link') return { uid, gid, mode: undefined };
  const kept = entry && modeUnder({ uid, gid }, entry);
  if (mode !== undefined)
    return { uid, gid, mode: applyMode(mode, kept ?? (isDirectory ? 0o755 : policy.newFileMode(path)), isDirectory) };
  return { uid, gid, mode: model ? modeUnder({ uid, gid }, model) : kept === entry?.mode ? undefined : kept };
}

function differencesOf(
  path: string,
  entry: Entry,
  { uid, gid, mode, label }: Attributes,
  { root }: Policy,
  host: Host,
): Change[] {
  const changes: Change[] = [];
  const note = (what: string, from: string, to: string): void => {
    changes.push({ what, path: path === root ? undefined : path, from, to, actions: [] });
  };
  if (uid !== undefined && uid !== entry.uid) note('owner', ownerName(entry.uid, host), ownerName(uid, host));
  if (gid !== undefined && gid !== entry.gid) note('group', groupName(entry.gid, host), groupName(gid, host));
  if (mode !== undefined && mode !== entry.mode) note('mode', formatMode(entry.mode), formatMode(mode));
  if (label) for (const { what, from, to } of labelDifferences(path, label, host)) note(what, from, to);
  return changes;
}
