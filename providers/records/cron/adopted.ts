// Jobs that have no name in their crontab, under the titles that `agent resource` gives them.
import { Failure, type Leftover, type ReadContext } from '../../../src/sdk/index.ts';
import { digestOfLine } from '../../shared/leftovers.ts';
import type { ListedJob } from './crontab.ts';
import { jobsOf, readCrontab } from './jobs.ts';
import { type Params, userOf } from './schema.ts';
import { spoolOf } from './spool.ts';

export const adoptedTitle = (user: string, line: number): string => `${user} line ${line}`;

export const isAdoptedTitle = (name: string): boolean => /^\S+ line \d+$/.test(name);

/** The user's jobs that no resource stands for. */
function undeclaredJobs(spool: string, user: string, { host, catalog }: ReadContext): ListedJob[] {
  const crontab = readCrontab(`${spool}/${user}`, host);
  const own = catalog.all<Params>('Cron').filter(({ params }) => userOf(params) === user);
  const declared = new Set(own.flatMap(({ name, params }) => jobsOf(name, params, crontab)));
  return crontab.records.entries.filter((job) => !declared.has(job));
}

/** For an adopted job that is not found. Lines move, so any job without a name or a resource may be its former self. */
export function requireNoFormerSelf(spool: string, user: string, context: ReadContext): void {
  if (undeclaredJobs(spool, user, context).some(({ name }) => name === undefined))
    throw new Failure(`no job in ${spool}/${user} has this schedule and command, and one without a name may be it`, {
      hint: 'give the resource a title of your own, apply it with the schedule and command that the job has now, and then change them',
    });
}

/** The line in an adopted title may hold another job by now, so the job is sought by its command. */
export const leftover: Leftover<Params> = {
  clues: ({ name, params }) =>
    isAdoptedTitle(name) && params.command ? [name, userOf(params), digestOfLine(params.command)] : undefined,

  isThere([name, user = '', digest], context) {
    const spool = spoolOf(context.host);
    const jobs = spool
      ? context.host.cached(`undeclared jobs of ${user}`, () => undeclaredJobs(spool, user, context))
      : [];
    return jobs.some((job) => (job.name === undefined ? digestOfLine(job.command) === digest : job.name === name));
  },
};
