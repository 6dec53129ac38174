import { disabledWarning } from '../../engine/run.ts';
import type { RunEvent } from '../../report/events.ts';
import { whyDisabled } from '../../store/disable.ts';
import { readRejections } from '../../store/rejections.ts';
import { stateToRead } from '../../store/state.ts';

interface HoldOptions {
  noop: boolean;
  stateDirectory: string;
  confirmSeconds?: number;
  announce(event: RunEvent): void;
}

/** What keeps a watcher's runs from changing anything. A dry run minds none of it. */
export class Holds {
  /** Whether the catalog had been taken back, when that was last read. */
  isRejected = false;
  private wasDisabled = false;

  constructor(
    private readonly options: HoldOptions,
    private readonly digestOfCatalog: () => string | undefined,
  ) {}

  /** Whether another process may reject the catalog, or lift its rejection, with no event to tell of it. */
  get mayChange(): boolean {
    return this.isRejected || (this.options.confirmSeconds !== undefined && !this.options.noop);
  }

  /** Says so once each way. */
  isDisabled(): boolean {
    const { noop, stateDirectory, announce } = this.options;
    const disabled = noop ? undefined : whyDisabled(stateDirectory);
    if (disabled && !this.wasDisabled) announce({ kind: 'problem', ...disabledWarning(disabled) });
    if (!disabled && this.wasDisabled) announce({ kind: 'note', message: 'Runs are enabled again', isImportant: true });
    this.wasDisabled = disabled !== undefined;
    return this.wasDisabled;
  }

  readRejection(): void {
    const { noop, stateDirectory } = this.options;
    const rejections = noop ? [] : readRejections(stateToRead(stateDirectory));
    this.isRejected = rejections.some(({ digest }) => digest === this.digestOfCatalog());
  }

  isRejectionLifted(): boolean {
    const wasRejected = this.isRejected;
    if (this.mayChange) this.readRejection();
    return wasRejected && !this.isRejected;
  }
}
