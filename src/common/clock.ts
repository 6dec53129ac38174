/** Milliseconds since the agent started. Unlike `performance`, it loads nothing. */
export function elapsed(): number {
  return process.uptime() * 1000;
}

/** Blocks the whole process. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
