// The jobs of a host's crontabs, as resources that adopt them.
import { type DescribeContext, type Described, type Mapping, nameOf } from '../../../src/sdk/index.ts';
import { describeRecords } from '../record-file.ts';
import { adoptedTitle } from './adopted.ts';
import type { Job } from './crontab.ts';
import { readCrontab } from './jobs.ts';
import { faultOfPercent } from './percent.ts';
import { faultOnEveryHost } from './rules.ts';
import { FIELD_NAMES } from './schedule.ts';

function timingOf({ schedule }: Job): Mapping {
  return schedule.length === 1
    ? { special: schedule[0]?.slice(1) }
    : Object.fromEntries(FIELD_NAMES.map((field, index) => [field, schedule[index]]));
}

export function describeJobs(name: string | undefined, crontabs: string[], context: DescribeContext): Described[] {
  const { host } = context;
  const owners = new Map<string, string>();
  let hasOmitted = false;
  const found = crontabs.flatMap((path) =>
    readCrontab(path, host).records.entries.flatMap((job) => {
      const { command, environment, lineNumbers } = job;
      const user = nameOf(path);
      const line = (lineNumbers.at(-1) ?? 0) + 1;
      const title = job.name ?? adoptedTitle(user, line);
      if (title !== (name ?? title)) return [];
      const isHidden = job.name === undefined && context.isSecret(host.files.resolve(path));
      const fault =
        faultOnEveryHost(job) ??
        faultOfPercent(command) ??
        ((owners.get(title) ?? user) !== user ? `a job of ${owners.get(title)} has the same name` : undefined) ??
        (isHidden ? 'only its command tells it from others, and the crontab is secret' : undefined);
      if (fault) {
        context.omit(`the job on line ${line} of ${path}`, fault);
        hasOmitted = true;
        return [];
      }
      owners.set(title, user);
      // The settings above an unnamed job are the crontab's own.
      const values = job.name === undefined ? { command } : { command, environment };
      return { path, title, open: { user, ...timingOf(job) }, values };
    }),
  );
  // A job that was left out is not absent.
  return found.length === 0 && hasOmitted ? [] : describeRecords(name, found, context);
}
