// A crontab as Puppet leaves it: each of its jobs follows a comment with the job's name.
import { joinLines, splitLines, withoutEnding } from '../../../src/sdk/index.ts';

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
  lines: string[];
  jobs: ListedJob[];
}

export function parseCrontab(text: string): Crontab {
  const lines = splitLines(text);
  const jobs: ListedJob[] = [];
  let open: Pick<ListedJob, 'name' | 'environment' | 'lineNumbers'> | undefined;
  lines.map(withoutEnding).forEach((line, index) => {
    const name = /^\s*#\s*Puppet Name: (.*\S)/.exec(line)?.[1];
    const [, schedule, command] = /^\s*(@\w+|[\d*]\S*(?:[ \t]+\S+){4})[ \t]+(\S.*)$/s.exec(line) ?? [];
    if (name !== undefined) {
      open = { name, environment: [], lineNumbers: [index] };
    } else if (/^\s*\w+\s*=/.test(line)) {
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
  return { lines, jobs };
}

export function formatJob({ name, environment, schedule, command }: Job): string {
  return [`${NAME_COMMENT}${name}`, ...environment, `${schedule.join(' ')} ${command}`].join('\n');
}

/** The text with `wanted` where the first of `replaced` was, or at the end. cron ignores a last line that has no newline. */
export function withJob({ lines }: Crontab, replaced: ListedJob[], wanted: Job | undefined): string {
  const dropped = new Set(replaced.flatMap((job) => job.lineNumbers));
  const place = replaced[0]?.lineNumbers.at(-1) ?? lines.length;
  const block = wanted ? [`${formatJob(wanted)}\n`] : [];
  const text = joinLines(
    [...lines, ''].flatMap((line, index) => [...(index === place ? block : []), ...(dropped.has(index) ? [] : [line])]),
  );
  return withHeader(text);
}

/** The text with a name above a job that has none. The job's own line stays as it is. */
export function withName({ lines }: Crontab, job: ListedJob, name: string): string {
  return withHeader(joinLines(lines.toSpliced(job.lineNumbers[0] ?? 0, 0, `${NAME_COMMENT}${name}\n`)));
}

/** With a header if the text would otherwise lose a job's name to crontab(1). */
export function withHeader(text: string): string {
  return /^(#.*\n){0,2}# Puppet Name: /.test(text) ? HEADER + text : text;
}
