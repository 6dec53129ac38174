import { getSystemErrorMap } from 'node:util';
import { stackOf } from './debug.ts';

export const REDACTED = '[redacted]';

export interface Location {
  file: string;
  line?: number;
  /** The offending line, for catalogs that people write. */
  text?: string;
  /** The defines and loop values that led here, innermost first. */
  trail?: string[];
}

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  resource?: string;
  location?: Location;
  hint?: string;
  /** What a failing command printed. */
  output?: string;
  /** The resource has failed only in this, and has done the rest of its work. */
  isPartial?: boolean;
  /** Only with CATALOG_AGENT_DEBUG. */
  stack?: string[];
}

export function formatLocation({ file, line }: Location): string {
  return line === undefined ? file : `${file}:${line}`;
}

interface FailureDetails {
  hint?: string;
  output?: string;
  location?: Location;
  /** The errno name behind the failure, if any. */
  code?: string;
}

/** An error whose message is written for the user. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly details: FailureDetails = {},
  ) {
    super(message);
  }
}

/** Something needed is not there. In a dry run, a command that has not run yet may be what provides it. */
export class Missing extends Failure {}

/** Something that a resource needs is not on the host yet. The rest of the run may bring it. */
export class NotReady extends Missing {}

/** A plan has done what it can, and the host is still not as declared. A dry run cannot be sure of that after a command. */
export class NotDone extends Missing {}

/** Another run holds the lock, and will leave the report. */
export class Busy extends Failure {}

/** A server cannot be asked, now or for the rest of the run. */
export class Unreachable extends Failure {}

/** A change was broken off, and may or may not have been made. */
export class Inconclusive extends Failure {}

/** Another program changed a file after a plan had read it, so the plan's edit was not made. */
export class ChangedMeanwhile extends Failure {}

/** A dry run cannot ask this question, because it is about something that does not exist yet. */
export class Unpredictable extends Failure {}

/** Undefined where `work` fails in a way that is the host's doing. For questions whose failure is reported elsewhere. */
export function unlessFailing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** The failure for a path that an undo does not take back. */
export function leftAlone(path: string, why: string, hint?: string): Failure {
  return new Failure(`${path} is left alone: ${why}`, { hint });
}

export function errorCode(error: unknown): string | undefined {
  if (error instanceof Failure) return error.details.code;
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** "no space left on device", without Node's syscall name and path. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  if (errno === -116) return 'stale file handle';
  if (errno === -122) return 'disk quota exceeded';
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}

export function problemFrom(error: unknown): Problem {
  if (!(error instanceof Failure)) return { severity: 'error', message: reasonOf(error), stack: stackOf(error) };
  const { hint, output, location } = error.details;
  return { severity: 'error', message: error.message, hint, output, location, stack: stackOf(error) };
}

/** Where a resource was declared. Lines are worked out only when a message needs one. */
export interface Place {
  /** For a written resource: the paths among its parameters that were relative, and so lie in the checkout. */
  readonly checkoutPaths?: readonly string[];
  locate(parameter?: string): Location;
}

export const LOG_LEVELS = ['debug', 'info', 'notice', 'warning', 'err'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** The run was asked to stop. */
export class Interrupted extends Failure {}
