// Which lines of a shared file a resource is about. All others must stay as they are.
import { unescaped } from './snapshot.mjs';

const isJob = (line) => /^[\d*@]/.test(line);
const NAME_COMMENT = '# Puppet Name: ';

/** The lines from a job's name to the job itself. */
export function cronBlock(title, lines) {
  const start = lines.indexOf(NAME_COMMENT + title);
  const end = lines.findIndex((line, index) => index > start && isJob(line));
  return start < 0 ? undefined : { start, end };
}

export const keyLineFields = (line) => /ssh-ed25519 (\S+) *(.*)/.exec(line)?.slice(1) ?? [];

/** Each gives a test of a line, which is also told its index and all the lines. */
const SUBJECTS = {
  file_line:
    ({ parameters: { line: own, match } }) =>
    (line) =>
      line === own || (match !== undefined && new RegExp(match).test(line)),
  ini_setting:
    ({ parameters: { section, setting } }) =>
    (line) =>
      line.split('=')[0].trim() === setting || (section !== undefined && ['', `[${section}]`].includes(line)),
  augeas:
    ({ parameters: { changes = '' } }) =>
    (line) =>
      line.split('=')[0] === changes.split(/\W/)[1],
  host:
    ({ title }) =>
    (line) =>
      line.split(/\s+/)[1] === title,
  sshkey:
    ({ title, parameters }) =>
    (line) =>
      line.split(/[ ,]/)[0] === title && line.split(' ')[1] === parameters.type,
  mailalias:
    ({ title }) =>
    (line, index, lines) =>
      !line.startsWith('#') && lines.findLast((each, at) => at <= index && /^\w/.test(each))?.startsWith(`${title}:`),
  yumrepo:
    ({ title }) =>
    (line, index, lines) =>
      line === '' || lines.findLast((each, at) => at <= index && each.startsWith('[')) === `[${title}]`,
  resources:
    ({ title }) =>
    (line, index, lines) => {
      if (title !== 'cron') return !/^([#|@]|$)/.test(line);
      const start = lines.findLastIndex((each, at) => at <= index && each.startsWith(NAME_COMMENT));
      const isInNamedJob = start >= 0 && !lines.slice(start, index).some(isJob);
      return isJob(line) || isInNamedJob || (index < 3 && line.startsWith('#'));
    },
  cron:
    ({ title, parameters: { command = '' } }) =>
    (line, index, lines) => {
      const start = lines.lastIndexOf(NAME_COMMENT + title, index);
      if (start >= 0 && !lines.slice(start, index).some(isJob)) return true;
      // crontab(1) wants three lines of comment on top; and the same job without a name is adopted.
      return (
        (index < 3 && !line.startsWith(NAME_COMMENT) && line.startsWith('#')) || line.endsWith(` ${command.trim()}`)
      );
    },
  mount: ({ title }, snapshots) => {
    const pointsOf = (path) => snapshots.flatMap(({ places }) => places.get(path)?.followed ?? []);
    return (line) =>
      pointsOf(unescaped(line.split(/\s+/)[1] ?? '').replace(/\/$/, '')).some((point) =>
        pointsOf(title).includes(point),
      );
  },
  ssh_authorized_key: ({ title, parameters: { key, ensure } }, [before]) => {
    // A key that is revoked by its name goes under its other names too.
    const named = [...(ensure === 'absent' ? before.entries.values() : [])]
      .flatMap(({ content = '' }) => content.split(/\r?\n/).map(keyLineFields))
      .flatMap(([blob, comment]) => (comment === title ? blob : []));
    return (line) => {
      const [blob, comment] = keyLineFields(line);
      return comment === title || [key, ...named].includes(blob);
    };
  },
};

export const subjectOf = (resource, snapshots) => SUBJECTS[resource.type](resource, snapshots);

/** Whether the lines that no leave is about are the same, but for those that one may remove. */
export function keepsOtherLines(from, to, leaves) {
  const [was, is] = [from, to].map((content) => {
    const lines = (content.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => line.replace(/\r?\n$/, ''));
    const others = lines.filter((line, index) => !leaves.some((leave) => leave.lines?.(line, index, lines)));
    return leaves.some(({ reorders }) => reorders) ? others.sort() : others;
  });
  let at = 0;
  for (const line of was) {
    if (line === is[at]) at++;
    else if (!leaves.some(({ purges }) => purges) || line.startsWith('#')) return false;
  }
  return at === is.length;
}
