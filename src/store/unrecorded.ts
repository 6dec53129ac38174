import { errorCode, Failure, reasonOf } from '../common/problem.ts';

/** A copy, the journal or an owed refresh cannot be stored. Thrown, it fails the change that needed that record. */
export class Unrecorded extends Failure {
  constructor(what: string, cause: unknown) {
    super(`${what}: ${reasonOf(cause)}`, {
      code: errorCode(cause),
      output: cause instanceof Failure ? cause.details.output : undefined,
      hint: "no change is made without its record; free some space if the disk is full, or to waive the record, give --no-backup, or give a file 'backup: false'",
    });
  }
}
