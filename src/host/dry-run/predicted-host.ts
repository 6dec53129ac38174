import { parentOf } from '../../common/paths.ts';
import { Missing, Unpredictable } from '../../common/problem.ts';
import type { Action, Effect } from '../actions.ts';
import type { Command } from '../commands/command.ts';
import type { CommandResult } from '../commands/query.ts';
import type { Disk } from '../files/disk.ts';
import { ChangeableHost, type Memory } from '../host.ts';
import type { LiveMount } from '../mounts/mountinfo.ts';
import { MountTable } from '../mounts/table.ts';
import { type Site, Web } from '../web/web.ts';
import { PredictedDisk } from './predicted-disk.ts';

function effectsOf(action: Action): Effect[] {
  if (action.kind === 'run') return action.effects;
  if (action.kind === 'delegated') return [{ kind: 'unknown' }];
  return action.kind === 'check' || action.kind === 'remember' ? [] : [action];
}

/** The machine as a dry run would leave it. Actions are recorded, and nothing is touched. */
export class PredictedHost extends ChangeableHost {
  /** Another view, which sees this one's changes besides its own. */
  follower: PredictedHost | undefined;
  /** Set once something has been predicted whose result cannot be known without doing it. */
  uncertain = false;
  /** Whether it differs from the real machine in any way. */
  hasPredictions = false;
  private readonly view: PredictedDisk;
  private readonly memories = new Map<string, unknown>();
  private readonly assumptions = new Map<string, unknown>();

  constructor(
    disk: Disk,
    private readonly memory: Memory,
    stop: AbortSignal,
    site?: Site,
  ) {
    const view = new PredictedDisk(disk);
    const mounts = new MountTable(disk.mounts.readMountinfo);
    super(disk, view, mounts, new Web(disk, stop, true, site), stop);
    this.view = view;
  }

  async perform(action: Action): Promise<undefined> {
    if (action.kind === 'run') action.foresee?.();
    else if ('path' in action) this.requireWritable(action.path);
    // The kernel refuses to remove what is still a mount point under any name.
    if (action.kind === 'remove')
      for (const alias of this.mounts.aliasesOf(action.path)) this.view.requireCertain(alias);
    this.follow(action);
    return undefined;
  }

  /** For a change that was really made, which outdates what was predicted in its place. */
  dropPredictionsFor(action: Action): void {
    for (const effect of effectsOf(action)) {
      if (effect.kind === 'mounted') this.view.withdraw(effect.mount.target, true);
      else if (effect.kind === 'unmounted') this.view.withdraw(effect.target, true);
      else if ('path' in effect) this.view.withdraw(effect.path, false);
    }
  }

  /** For something whose result cannot be known without doing it. */
  becomeUncertain(): void {
    this.uncertain = true;
    this.hasPredictions = true;
    this.follower?.becomeUncertain();
  }

  override async query(command: Command): Promise<CommandResult> {
    const pending = command.needs?.find((path) => this.view.differs(path));
    if (pending) throw new Unpredictable(`its check needs ${pending}, which this run would write first`);
    return super.query(command);
  }

  recall(key: string): unknown {
    return this.memories.has(key) ? this.memories.get(key) : this.memory.recall(key);
  }

  assumed(key: string): unknown {
    return this.assumptions.get(key);
  }

  private follow(action: Action): void {
    if (action.kind === 'check') return;
    if (action.kind === 'remember') this.memories.set(action.key, action.value);
    else for (const effect of effectsOf(action)) this.record(effect);
    this.forget(action);
    this.follower?.follow(action);
  }

  /** `Missing`, since a command that a dry run leaves out may be what makes it writable. */
  private requireWritable(path: string): void {
    const above = this.mounts.at(path) ? undefined : this.view.entry(parentOf(path));
    if (above && above.kind !== 'directory') throw new Missing(`cannot change ${path}: not a directory`);
    const mount = this.mounts.holding(path);
    if (mount?.options.includes('ro') || mount?.superOptions.includes('ro'))
      throw new Missing(`cannot change ${path}: read-only file system`);
    if (mount?.root.endsWith('//deleted') && path !== mount.target)
      throw new Missing(`cannot change ${path}: the directory that is bound on ${mount.target} has been removed`);
  }

  /** Whether the filesystem itself is read-only holds for every mount of it. */
  private remount(target: string, options: string[]): void {
    const top = this.mounts.at(target);
    if (!top) return;
    const superOptions = top.superOptions.filter((option) => option !== 'ro' || options.includes('bind'));
    for (const changed of [{ ...top, options }, ...this.mounts.siblingsOf(top)]) {
      const stack = this.mounts.stackAt(changed.target) ?? [];
      const index = stack.findLastIndex(({ id }) => id === changed.id);
      if (index >= 0) this.mounts.predict(changed.target, stack.with(index, { ...changed, superOptions }));
    }
  }

  private mount({ mount: described, bindOf }: Extract<Effect, { kind: 'mounted' }>): void {
    const { target } = described;
    // A bind of a filesystem that is itself read-only is so too, whatever its own options.
    const source = bindOf ? this.mounts.holding(bindOf) : undefined;
    const whole = bindOf ? source?.superOptions : described.options;
    const superOptions = whole?.includes('ro') ? ['ro'] : [];
    const mount = { ...described, id: -1, parent: -1, device: '', root: '/', superOptions };
    const stack = this.mounts.stackAt(target) ?? [];
    const shown = bindOf ? this.mounts.placeOf(bindOf) : { device: `new on ${target}`, root: '/' };
    this.mounts.predictRoot(target, shown);
    for (const hidden of this.mounts.within(target)) this.mounts.predict(hidden.target, []);
    this.mounts.predict(target, [...stack, mount]);
    this.view.cover(target, bindOf);
  }

  private unmount(target: string, alone = false): void {
    const top = this.mounts.at(target);
    const copies = top && !alone ? this.possibleCopiesOf(top) : [];
    this.mounts.predict(target, this.mounts.stackAt(target)?.slice(0, -1) ?? []);
    this.view.uncover(target);
    for (const copy of copies) {
      const stack = this.mounts.stackAt(copy.target) ?? [];
      const isVisible = stack.some(({ id }) => id === copy.id);
      this.mounts.predict(copy.target, isVisible ? [] : [...stack]);
      if (isVisible) this.view.doubt(copy.target, `the unmount of ${target} may propagate to ${copy.target}`);
    }
  }

  /** The mounts on the same directory under other names. Only the kernel knows which of them an unmount takes along. */
  private possibleCopiesOf(mount: LiveMount): LiveMount[] {
    const { mounts } = this;
    const all = mounts.all();
    const parentIs = ({ parent }: LiveMount, ...kinds: string[]): boolean | undefined =>
      all.find(({ id }) => id === parent)?.propagation?.some((kind) => kinds.includes(kind));
    if (!parentIs(mount, 'shared')) return [];
    return all.filter(
      (other) =>
        other.target !== mount.target &&
        mounts.attachmentOf(other) === mounts.attachmentOf(mount) &&
        parentIs(other, 'shared', 'master'),
    );
  }

  /** As the kernel marks a bind whose directory has been removed. */
  private orphan(target: string): void {
    const stack = this.mounts.stackAt(target) ?? [];
    const top = stack.at(-1);
    if (top) this.mounts.predict(target, stack.with(-1, { ...top, root: `${top.root}//deleted` }));
  }

  /** Under each name that binds give the two paths. A bind of the directory itself goes on showing it. */
  private move(from: string, to: string): void {
    const namesOf = (path: string): string[] => [
      path,
      ...this.mounts.aliasesOf(path).filter((alias) => !this.mounts.at(alias)),
    ];
    for (const path of namesOf(to)) this.view.cover(path, from);
    for (const path of namesOf(from)) {
      this.view.cover(path);
      this.view.record({ kind: 'remove', path });
    }
  }

  private record(effect: Effect): void {
    this.hasPredictions = true;
    switch (effect.kind) {
      case 'account':
        this.accounts.passwd.predict(effect.name, effect.account);
        break;
      case 'group':
        this.accounts.groupFile.predict(effect.name, effect.group);
        break;
      case 'mounted':
        this.mount(effect);
        break;
      case 'remounted':
        this.remount(effect.target, effect.options);
        break;
      case 'unmounted':
        this.unmount(effect.target, effect.alone);
        break;
      case 'moved':
        this.move(effect.from, effect.to);
        break;
      case 'reowned':
        for (const tree of [effect.tree, ...this.mounts.aliasesOf(effect.tree)]) this.view.reown({ ...effect, tree });
        break;
      case 'assume':
        this.assumptions.set(effect.key, effect.value);
        break;
      case 'filled':
        this.view.doubt(effect.tree, effect.why, effect.staysItself);
        break;
      case 'unknown':
        this.uncertain = true;
        break;
      default:
        this.view.record(effect);
        for (const alias of this.mounts.aliasesOf(effect.path)) {
          // A bind keeps what it was made from, though that be removed or replaced.
          if (effect.kind === 'attributes' || !this.mounts.at(alias)) this.view.mirror(effect.path, alias);
          else if (effect.kind === 'remove' && effect.isDirectory) this.orphan(alias);
        }
    }
  }
}
