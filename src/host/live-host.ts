import { Failure, Interrupted } from '../common/problem.ts';
import type { Action, CheckContent, RunCommand, WriteFile } from './actions.ts';
import { runChecked } from './commands/command.ts';
import { closeSparePipes } from './commands/fifo.ts';
import type { CommandResult } from './commands/query.ts';
import type { Disk } from './files/disk.ts';
import { onlyAdds } from './files/unsynced.ts';
import { type Staged, Writer } from './files/writer.ts';
import { ChangeableHost, type Memory } from './host.ts';
import { withUmask } from './own-process.ts';
import { forgetWriters, noteOwnWrite } from './watch/writers.ts';
import { type Site, Web } from './web/web.ts';

/** The machine itself. */
export class LiveHost extends ChangeableHost {
  /** Each is called after every action, whether or not it failed. */
  readonly listeners: ((action: Action) => void)[] = [];
  readonly writer: Writer;

  constructor(
    disk: Disk,
    private readonly memory: Memory,
    stop: AbortSignal,
    site?: Site,
  ) {
    super(disk, disk, disk.mounts, new Web(disk, stop, false, site), stop);
    this.writer = new Writer(disk);
  }

  async perform(action: Action): Promise<CommandResult | undefined> {
    try {
      const lost = onlyAdds(action) ? undefined : this.writer.unsynced.syncFiles();
      if (lost && !('urgent' in action && action.urgent)) throw lost;
      if (action.kind === 'run') return await this.run(action);
      if (action.kind === 'remember') this.memory.remember(action.key, action.value, action.isFollowed);
      else if (action.kind === 'delegated') await this.makeWayFor(action.perform);
      else if (action.kind === 'check') this.writer.discard((await this.stageChecked(action, action.validate)).path);
      else if (action.kind === 'write' && action.validate) await this.writeValidated(action, action.validate);
      else this.files.as(action.as, () => withUmask(() => this.writer.perform(action)));
      if (action.kind === 'write') noteOwnWrite(action.path);
      return undefined;
    } finally {
      this.noteDone(action);
    }
  }

  /** Also for an action that another host of this process has performed. */
  noteDone(action: Action): void {
    this.forget(action);
    for (const listener of this.listeners) listener(action);
  }

  recall(key: string): unknown {
    return this.memory.recall(key);
  }

  assumed(): undefined {
    return undefined;
  }

  /** Call when the run ends. */
  close(): void {
    this.writer.unsynced.syncDirectories();
    forgetWriters();
    closeSparePipes();
    this.web.close();
    this.disk.close();
  }

  private makeWayFor<T>(otherProgram: () => Promise<T>): Promise<T> {
    // A service must not be restarted on a file that a power cut could still take back.
    this.writer.unsynced.syncDirectories();
    this.disk.closeHandles();
    return otherProgram();
  }

  private async run(action: RunCommand): Promise<CommandResult> {
    const beforeRetry = (): void => {
      this.forget();
      action.beforeRetry?.();
    };
    const result = await this.makeWayFor(() => runChecked(this.startable(action.command), this.stop, beforeRetry));
    this.forget(action);
    action.confirm?.();
    return result;
  }

  private async stageChecked(action: WriteFile | CheckContent, validate: CheckContent['validate']): Promise<Staged> {
    const staged = this.writer.stage({ ...action, kind: 'write' });
    try {
      await runChecked(validate(staged.path), this.stop);
    } catch (error) {
      this.writer.discard(staged.path);
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      throw new Failure(`the new content of ${action.path} failed its check: ${error.message}`, error.details);
    }
    return staged;
  }

  private async writeValidated(action: WriteFile, validate: CheckContent['validate']): Promise<void> {
    const staged = await this.stageChecked(action, validate);
    if (this.mounts.at(action.path)) {
      this.writer.discard(staged.path);
      this.writer.perform(action);
    } else {
      this.writer.commit(staged, action);
    }
  }
}
