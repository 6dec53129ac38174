import { ALIASES, KNOWN_HOSTS, PURGED_FILES, REPOSITORIES } from '../names.mjs';

export function readCatalog(text) {
  const unwrap = (_, value) => (value?.__ptype === 'Sensitive' ? value.__pvalue : value);
  return JSON.parse(text, unwrap).resources.map(({ type, title, parameters }) => ({
    type,
    title,
    parameters: type === 'file' && parameters.target ? { ensure: 'link', ...parameters } : parameters,
    ref: `${type[0].toUpperCase()}${type.slice(1)}[${title}]`,
  }));
}

export const ofType = (resources, ...types) => resources.filter(({ type }) => types.includes(type));

/** Those that a real run acts on. */
export const enforced = (resources) => resources.filter(({ parameters }) => !parameters.noop && !parameters.schedule);

export const purgesAll = (resources, type) =>
  ofType(resources, 'resources').some(({ title, parameters }) => title === type && parameters.purge);

/** Whether such a purge reaches the account or group with this number. */
export const purgesNumber = (resources, type, number) =>
  purgesAll(
    resources.filter(({ parameters }) => parameters.unless_uid !== Number(number)),
    type,
  );

/** A `tidy` keeps copies only when it is asked to, and every other type unless it is asked not to. */
export const keepsNoCopy = ({ type, parameters: { backup } }) => (type === 'tidy' ? !backup : backup === false);

export const ownsPath = ({ type }) => type === 'file' || type === 'concat_file';

/** The file of which it edits some lines. */
export function editedPathOf({ type, parameters }) {
  if (type === 'file_line' || type === 'ini_setting') return parameters.path;
  if (type === 'augeas') return parameters.incl;
  if (type === 'host') return parameters.target ?? '/etc/hosts';
  if (type === 'sshkey') return KNOWN_HOSTS;
  if (type === 'mailalias') return ALIASES;
  if (type === 'yumrepo') return REPOSITORIES;
  if (type === 'cron') return `/var/spool/cron/crontabs/${parameters.user ?? 'root'}`;
  return type === 'mount' ? '/etc/fstab' : undefined;
}

export const purgedFilesOf = ({ type, title, parameters }) =>
  (type === 'resources' && parameters.purge && PURGED_FILES[title]) || [];

/** Every path that it names. */
export function pathsOf(resource) {
  const { type, title, parameters } = resource;
  const { source, device, home, target, cwd, backup } = parameters;
  const sideCopy = typeof backup === 'string' ? [title + backup] : [];
  const own = ownsPath(resource) || type === 'mount' || type === 'tidy' ? [title, ...sideCopy] : [];
  return [...own, ...purgedFilesOf(resource), editedPathOf(resource), source, device, home, target, cwd].filter(
    (path) => path?.startsWith('/'),
  );
}
