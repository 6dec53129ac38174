/** Milliseconds since the agent started. Unlike `performance`, it loads nothing. */
export function elapsed(): number {
  return process.uptime() * 1000;
}

/** Sleeps, and blocks the whole process meanwhile. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
