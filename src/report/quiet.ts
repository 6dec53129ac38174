import type { RunEvent, Sink } from './events.ts';

/** Holds everything back until something changes or fails, so that cron mails only then. */
export class QuietSink implements Sink {
  private held: RunEvent[] | undefined = [];

  constructor(private readonly inner: Sink) {}

  write(event: RunEvent): void {
    // A resource marked noop is pending on every run; in a dry run the summary releases it.
    const matters =
      (event.kind === 'change' && !event.noop) ||
      event.kind === 'left' ||
      (event.kind === 'problem' && event.severity === 'error') ||
      (event.kind === 'summary' && event.status !== 'unchanged');
    if (this.held && !matters) {
      this.held.push(event);
      return;
    }
    for (const each of [...(this.held ?? []), event]) this.inner.write(each);
    this.held = undefined;
  }

  flush(): void {
    this.inner.flush?.();
  }
}
