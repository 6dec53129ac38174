export interface BackoffPolicy {
  /** How many times in a row cost no pause. */
  free: number;
  /** In milliseconds. Each pause is twice the last. */
  first: number;
  longest: number;
  /** After this long without another time, beyond its pause, the count starts again. */
  calm: number;
}

/** Growing pauses for things that keep happening. */
export class Backoff {
  private readonly counts = new Map<string, { count: number; until: number }>();

  constructor(private readonly policy: BackoffPolicy) {}

  /** Notes one more time, and returns the pause that follows. */
  note(key: string, now: number): number {
    const { free, first, longest } = this.policy;
    const count = (this.counts.get(key)?.count ?? 0) + 1;
    const pause = count <= free ? 0 : Math.min(longest, first * 2 ** (count - free - 1));
    this.counts.set(key, { count, until: now + pause });
    return pause;
  }

  pausedUntil(key: string): number {
    return this.counts.get(key)?.until ?? 0;
  }

  reset(key: string): void {
    this.counts.delete(key);
  }

  /** Call before noting what happened at `now`. */
  forgetCalm(now: number): void {
    for (const [key, { until }] of this.counts) if (now - until > this.policy.calm) this.counts.delete(key);
  }
}
