// What cron cannot read. One such line makes Debian's cron ignore the whole crontab.
import { Failure } from '../../../src/sdk/index.ts';
import type { Crontab, Job } from './crontab.ts';
import { FIELD_NAMES, normalField } from './schedule.ts';
import type { Daemon } from './spool.ts';

const LONGEST_LINE = { debian: 998, cronie: 131_070 };

function faultInSetting(line: string, daemon: Daemon): string | undefined {
  const [, name, value = ''] = /^\s*(\w+)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
  if (name === undefined) return "a line of its 'environment' is not NAME=value";
  if (value === '' && !daemon.takesEmptySetting()) return `${name} has no value; an empty one is written ${name}=""`;
  // cron cuts a longer line short, and with it the closing quote.
  if (/^["']/.test(value) && Buffer.byteLength(line.trim()) > LONGEST_LINE[daemon.kind])
    return `the setting of ${name} is longer than ${LONGEST_LINE[daemon.kind]} bytes`;
  const isBadlyQuoted = /^["']/.test(value) && value.indexOf(value.charAt(0), 1) !== value.length - 1;
  return isBadlyQuoted ? `the value of ${name} starts with a quote, and does not end with the next one` : undefined;
}

function faultIn({ environment, schedule, command }: Job, daemon: Daemon): string | undefined {
  const field = schedule.length > 1 && FIELD_NAMES.find((name, index) => !normalField(name, schedule[index] ?? ''));
  if (field) return `its '${field}' is out of range`;
  if (command.includes('\n')) return 'its command has several lines';
  if (command.startsWith('*')) return "its command starts with '*'";
  if (Buffer.byteLength(command) > LONGEST_LINE[daemon.kind])
    return `its command is longer than ${LONGEST_LINE[daemon.kind]} bytes; a script can hold it`;
  return environment.map((line) => faultInSetting(line, daemon)).find(Boolean);
}

interface LineFault {
  /** From 0. */
  lineNumber: number;
  fault: string;
  /** The job that the line belongs to. */
  job?: Job;
}

/** For Debian's cron. */
export function faultsInCrontab({ file: { lines }, records }: Crontab, daemon: Daemon): LineFault[] {
  const jobAt = new Map(records.entries.flatMap((job) => job.lineNumbers.map((lineNumber) => [lineNumber, job])));
  return lines.flatMap((line, lineNumber): LineFault[] => {
    const job = jobAt.get(lineNumber);
    const inJob = job?.lineNumbers.at(-1) === lineNumber ? faultIn({ ...job, environment: [] }, daemon) : undefined;
    const fault = /^\s*\w+\s*=/.test(line) ? faultInSetting(line, daemon) : inJob;
    return fault ? [{ lineNumber, fault, job }] : [];
  });
}

/** What no cron would read. */
export function faultOnEveryHost(job: Job): string | undefined {
  const fault = faultIn(job, { kind: 'cronie', takesEmptySetting: () => true });
  return fault && `cron would reject this job: ${fault}`;
}

export function requireReadable(job: Job, daemon: Daemon): void {
  const fault = faultIn(job, daemon);
  const others = daemon.kind === 'debian' ? ", and the user's others with it" : '';
  if (fault) throw new Failure(`cron would reject this job${others}: ${fault}`);
}
