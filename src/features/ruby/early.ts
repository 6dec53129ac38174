import { findRuby, RubyChild } from '../../host/ruby/child.ts';
import { readLastRun } from '../../store/reports.ts';
import { StateDirectory } from '../../store/state.ts';

/** A Ruby that loads Puppet's library while the catalog is fetched. It reads no plug-in until it is taken. */
export class EarlyRuby {
  private constructor(private child: RubyChild | undefined) {}

  /** A node whose last run needed Ruby most likely needs it again. */
  static ifLikely(stateDirectory: string, stop: AbortSignal): EarlyRuby | undefined {
    // A report that cannot be read costs only time, so nothing is said of it.
    const ruby = readLastRun(new StateDirectory(stateDirectory, true, () => {}))?.ruby && findRuby();
    return ruby ? new EarlyRuby(new RubyChild(ruby, stop)) : undefined;
  }

  /** Whoever takes the process must close it. */
  take(): RubyChild | undefined {
    const { child } = this;
    this.child = undefined;
    return child;
  }

  /** Ends it, unless it has been taken. */
  dismiss(): void {
    this.take()?.dismiss();
  }
}
