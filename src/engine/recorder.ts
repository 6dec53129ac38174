import { MIB } from '../common/bytes.ts';
import { unique } from '../common/collections.ts';
import { REDACTED, unlessFailing } from '../common/problem.ts';
import type { Action, Attributes, Delegated, FileAction, RunCommand } from '../host/actions.ts';
import type { Content, Entry } from '../host/files/disk.ts';
import {
  contentDigestOf,
  contentMarkOf,
  type EntryState,
  entryBefore,
  entrySeenBy,
  entryStateOf,
  intendedState,
} from '../host/files/entry-state.ts';
import { changesOwner } from '../host/files/ownership.ts';
import type { Host } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import type { ReadContext } from '../sdk/contract.ts';
import type { EntryStep } from '../store/journal/format.ts';
import type { JournalWriter } from '../store/journal/writer.ts';
import { mayHaveActed } from './in-doubt.ts';
import { loginsOf } from './logins.ts';

/** Setuid, setgid, and reading by group and others. */
const GUARDED_BITS = 0o6044;

/** On whose behalf an action is performed. */
export interface Origin {
  resource: string;
  what: string;
  /** Whether the resource has a sensitive parameter, or shows no diffs. */
  isSecret: boolean;
  /** Whether the action goes ahead even if it cannot be recorded. */
  mayGoUnrecorded: boolean;
}

/** Call once the action is over, with its error if it had one. */
type Conclude = (error?: unknown, hadNoEffect?: boolean) => void;

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Whether to take the change back would give someone rights over the file, which its later content may not be meant for. */
function guardsContent({ uid, gid, mode = 0o7777 }: Attributes, entry: Entry): boolean {
  return changesOwner({ uid, gid }, entry) || (entry.mode & ~mode & GUARDED_BITS) !== 0;
}

function isUntouched(before: Entry | undefined, after: Entry | undefined): boolean {
  return (['inode', 'changedAt', 'size', 'uid', 'gid', 'mode'] as const).every((key) => before?.[key] === after?.[key]);
}

/** Writes to the journal, ahead of each action, what it would take to undo it. */
export class Recorder {
  private readonly writtenPlaces = new Set<string>();
  private readonly host: Host;
  private hasNotedLogins = false;

  constructor(
    private readonly journal: JournalWriter,
    private readonly context: ReadContext,
    private readonly reporter: Reporter,
  ) {
    this.host = context.host;
  }

  /** `copy` names the backup of what the action replaces. */
  begin(action: Action, origin: Origin, copy: string | undefined): Conclude | undefined {
    if (action.kind === 'check') return undefined;
    if (action.kind !== 'delegated' && action.kind !== 'remember') this.noteWayIn(action);
    if (action.kind === 'run' || action.kind === 'delegated') return this.beginCommand(action, origin);
    if (action.kind !== 'remember') return action.undo === false ? undefined : this.beginEntry(action, origin, copy);
    const [before, after] = [this.host.recall(action.key), action.value];
    if (JSON.stringify(before) !== JSON.stringify(after))
      this.journal.add({ kind: 'memory', resource: origin.resource, key: action.key, before, after });
    return undefined;
  }

  /** Undefined unless the path holds a secret. */
  redactedPath(path: string, origin: Origin): string | undefined {
    return this.secretsInPath(path, origin)?.reduce((text, secret) => text.replaceAll(secret, REDACTED), path);
  }

  /** Before the first change that may bear on it. An undo need not leave a way in where the run found none. */
  private noteWayIn(action: FileAction | RunCommand): void {
    const { context } = this;
    const logins = this.hasNotedLogins ? undefined : loginsOf(context.catalog.providers);
    if (!logins || !(action.access || (action.kind !== 'run' && logins.mayDecide(action.path)))) return;
    this.hasNotedLogins = true;
    this.journal.add({ kind: 'logins', hadWayIn: unlessFailing(() => logins.hasWayIn(context)) });
  }

  /** What the resource's own name shows has not been hidden. */
  private secretsInPath(path: string, { resource, isSecret }: Origin): string[] | undefined {
    const secrets = isSecret ? this.reporter.secretsIn(path).filter((secret) => !resource.includes(secret)) : [];
    return secrets.length > 0 ? secrets : undefined;
  }

  private beginCommand(action: RunCommand | Delegated, origin: Origin): Conclude | undefined {
    const { resource, what, mayGoUnrecorded } = origin;
    const { undo: reversal, effects = [], access, outcome } = action.kind === 'run' ? action : {};
    if (reversal === false) return undefined;
    const mounts = effects.flatMap((effect) =>
      effect.kind === 'mounted' ? effect.mount.target : effect.kind === 'unmounted' ? effect.target : [],
    );
    const secrets = reversal && unique(textsIn(reversal.record).flatMap((text) => this.reporter.secretsIn(text)));
    const [removesUid] = effects.flatMap((effect) =>
      effect.kind === 'account' && !effect.account ? (this.host.accounts.localUser(effect.name)?.uid ?? []) : [],
    );
    const extras = { mounts: mounts.length > 0 ? mounts : undefined, secrets: secrets?.length ? secrets : undefined };
    this.journal.writeAhead(
      { kind: 'command', resource, what, reversal, access, removesUid, ...extras },
      !!reversal,
      mayGoUnrecorded,
    );
    return (error) => {
      if (mayHaveActed(error)) return;
      this.journal.add({ kind: error ? 'failed' : 'done', outcome: outcome && unlessFailing(outcome) });
    };
  }

  private beginEntry(action: FileAction, origin: Origin, copy: string | undefined): Conclude {
    const { journal, host } = this;
    const { path } = action;
    const { resource, mayGoUnrecorded } = origin;
    const look = (find: typeof entryBefore): { entry: Entry | undefined; state: EntryState } | undefined =>
      unlessFailing(() => {
        const entry = find(action, host);
        return { entry, state: entryStateOf(path, entry, host) };
      });
    const before = look(entryBefore);
    const step = before && unlessFailing(() => this.stepFor(action, origin, before.entry, before.state));
    // The action is likely to fail as the look did.
    if (!step)
      journal.writeAhead(
        { kind: 'command', resource, what: `the change to ${this.redactedPath(path, origin) ?? path}` },
        false,
        mayGoUnrecorded,
      );
    // A power cut may lose the last lines, but none that leads to a copy.
    else journal.writeAhead({ ...step, copy }, copy !== undefined, mayGoUnrecorded);
    return (error, hadNoEffect) => {
      if (mayHaveActed(error) && !hadNoEffect) return;
      const after = step && look(entrySeenBy);
      const isAsBefore = error && (!step || (after && isUntouched(before?.entry, after.entry)));
      if (hadNoEffect || isAsBefore) journal.add({ kind: 'failed' });
      else if (after) journal.add({ kind: 'done', after: after.state });
    };
  }

  private stepFor(action: FileAction, origin: Origin, entry: Entry | undefined, before: EntryState): EntryStep {
    const { files, mounts, web } = this.host;
    const { path, as, undo } = action;
    const after = intendedState(action, before, files);
    const keepsContent = action.kind === 'attributes';
    if (keepsContent && entry?.kind === 'file' && guardsContent(action, entry))
      after.content = unlessFailing(() => files.as(as, () => contentMarkOf(path, entry, files)));
    const { device, root } = mounts.placeOf(path);
    const place = `${device} ${root}`;
    // An edit carries along what others have written since the run's last write, and the copy lacks that.
    if (action.kind === 'write' && action.basis && this.writtenPlaces.has(place))
      before.content = unlessFailing(() => files.as(as, () => contentDigestOf({ file: path }, files)));
    if (action.kind === 'write') this.writtenPlaces.add(place);
    const copied = action.kind === 'write' && 'file' in action.content ? action.content : undefined;
    const isSecret =
      origin.isSecret ||
      [before, after].some(({ target = '' }) => this.reporter.secretsIn(target).length > 0) ||
      (action.kind === 'write' && this.mentionsSecret(action.content, entry && { file: path }));
    return {
      kind: 'entry',
      resource: origin.resource,
      path,
      place,
      mount: mounts.holding(path)?.target ?? '/',
      before,
      after,
      keepsContent: keepsContent || undefined,
      source: copied && !copied.skip && !web.isDownload(copied.file) ? copied.file : undefined,
      secret: isSecret || undefined,
      secrets: this.secretsInPath(path, origin),
      access: action.access,
      as,
      inPlace: action.kind === 'write' ? action.inPlace : undefined,
      backup: 'backup' in action && action.backup === false ? false : undefined,
      undoGroup: undo ? undo.group : undefined,
    };
  }

  /** An undo has no catalog, so it could not take the catalog's secrets out of a diff. */
  private mentionsSecret(...sides: (Content | undefined)[]): boolean {
    const { reporter, host } = this;
    const textOf = (side: Content): string => unlessFailing(() => host.files.read(side, MIB).toString()) ?? '';
    return (
      reporter.knownSecrets.length > 0 && sides.some((side) => side && reporter.secretsIn(textOf(side)).length > 0)
    );
  }
}
