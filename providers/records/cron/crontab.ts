// A crontab as Puppet leaves it: each of its jobs follows a comment with the job's name.
import {
  insertion,
  type LineEdit,
  type LineFile,
  type LineFormat,
  type LineIndex,
  withoutEnding,
} from '../../../src/sdk/index.ts';

const NAME_COMMENT = '# Puppet Name: ';
/** Debian's crontab(1) takes the first three comment lines for its own header, and drops them on an edit. */
const HEADER = '# Some jobs here are managed by catalog-agent,\n# which knows them by the name above each.\n#\n';

export interface Job {
  name: string | undefined;
  environment: string[];
  /** Five fields, or one such as `@reboot`. */
  schedule: string[];
  command: string;
}

export interface ListedJob extends Job {
  /** Its name comment, its environment and, last, itself. */
  lineNumbers: number[];
}

export interface Crontab {
  file: LineFile;
  records: LineIndex<Job>;
}

/** The key of the jobs that have no name. */
export const UNNAMED = '';
const JOB = /^\s*(@\w+|[\d*]\S*(?:[ \t]+\S+){4})[ \t]+(\S.*)$/s;
const SETTING = /^\s*\w+\s*=/;

function parseJobs(lines: string[]): ListedJob[] {
  const jobs: ListedJob[] = [];
  let open: Pick<ListedJob, 'name' | 'environment' | 'lineNumbers'> | undefined;
  lines.map(withoutEnding).forEach((line, index) => {
    const name = /^\s*#\s*Puppet Name: (.*\S)/.exec(line)?.[1];
    const [, schedule, command] = JOB.exec(line) ?? [];
    if (name !== undefined) {
      open = { name, environment: [], lineNumbers: [index] };
    } else if (SETTING.test(line)) {
      open?.environment.push(line);
      open?.lineNumbers.push(index);
    } else if (schedule && command) {
      const lineNumbers = [...(open?.lineNumbers ?? []), index];
      jobs.push({
        name: open?.name,
        environment: open?.environment ?? [],
        schedule: schedule.split(/\s+/),
        command: command.trimEnd(),
        lineNumbers,
      });
      open = undefined;
    }
  });
  return jobs;
}

export const crontabFormat: LineFormat<Job> = {
  parse: parseJobs,
  keysOf: ({ name }) => [name ?? UNNAMED],
  continues: (_line, above) => SETTING.test(above) || !JOB.test(withoutEnding(above)),
};

export function formatJob({ name, environment, schedule, command }: Job): string {
  return [`${NAME_COMMENT}${name}`, ...environment, `${schedule.join(' ')} ${command}`].join('\n');
}

/** Puts `wanted` where the first of `replaced` was, or at the end. cron ignores a last line that has no newline. */
export function withJob(file: LineFile, replaced: ListedJob[], wanted: Job | undefined): LineEdit {
  const { lines } = file;
  const edit = new Map(replaced.flatMap((job) => job.lineNumbers.map((number) => [number, ''])));
  const last = lines.at(-1) ?? '\n';
  if (!last.endsWith('\n') && !edit.has(lines.length - 1)) edit.set(lines.length - 1, `${last}\n`);
  if (wanted) edit.set(replaced[0]?.lineNumbers.at(-1) ?? lines.length, `${formatJob(wanted)}\n`);
  return withHeader(file, edit);
}

/** Puts a name above a job that has none. The job's own line stays as it is. */
export function withName(file: LineFile, job: ListedJob, name: string): LineEdit {
  return withHeader(file, insertion(file.lines, job.lineNumbers[0] ?? 0, `${NAME_COMMENT}${name}\n`));
}

/** Adds a header to an edit that would otherwise lose a job's name to crontab(1). */
export function withHeader(file: LineFile, edit: Map<number, string>): LineEdit {
  const top = file.textWith(edit, 0, edit.size + 3);
  return /^(#.*\n){0,2}# Puppet Name: /.test(top) ? edit.set(0, HEADER + (edit.get(0) ?? file.lines[0])) : edit;
}
