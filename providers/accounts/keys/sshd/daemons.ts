// The sshd daemons of this host, each with the config and the options that it is started with.
import { resolve } from 'node:path';
import {
  groupBy,
  Missing,
  nameOf,
  oncePerStamp,
  type ReadContext,
  unique,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { argumentsInTitle, argumentsInVariable, type CommandLine, parseCommandLine } from './command-line.ts';
import { type Daemon, SSH_DIRECTORY } from './config.ts';

export const DEFAULT_CONFIG = `${SSH_DIRECTORY}/sshd_config`;
/** Where a vendor's config lives on systems that ship /etc without one. */
const VENDOR_CONFIG = '/usr/etc/ssh/sshd_config';

/** The files from which Debian's, Red Hat's and SUSE's units take sshd's arguments, each with its variable. */
export const ARGUMENT_FILES = new Map([
  ['/etc/default/ssh', 'SSHD_OPTS'],
  ['/etc/sysconfig/sshd', 'OPTIONS'],
  ['/etc/sysconfig/ssh', 'SSHD_OPTS'],
]);
const ENABLED_SOCKETS = ['ssh', 'sshd'].map((name) => `/etc/systemd/system/sockets.target.wants/${name}.socket`);

type Start = CommandLine & Pick<Daemon, 'origin'> & { given: string };
type Reader = (path: string) => string | undefined;

/** Anyone can give a process sshd's title, so only root's count, and only if they really run sshd. */
export function runningStarts({ catalog, host }: ReadContext): Start[] {
  return oncePerStamp(catalog, 'running sshd', String(host.commandCount), () =>
    host.processes().flatMap(({ uid, argv, program }) => {
      const given = uid === 0 ? argumentsInTitle(argv) : undefined;
      const line = given !== undefined && nameOf(program() ?? '/') === 'sshd' && parseCommandLine(given);
      return line ? { ...line, given: given ?? '', origin: "the running sshd's command line" } : [];
    }),
  );
}

/** What the distribution's unit will give sshd at its next start. */
export function nextStarts(read: Reader): Start[] {
  return [...ARGUMENT_FILES].flatMap(([origin, variable]) => {
    const given = argumentsInVariable(variable, unlessFailing(() => read(origin)) ?? '');
    const line = given && parseCommandLine(given);
    return line ? { ...line, given, origin } : [];
  });
}

export const concernsKeys = ({ config, options }: CommandLine): boolean => config !== undefined || options.length > 0;

function storedStarts(read: Reader): Start[] {
  return nextStarts(read).filter(concernsKeys);
}

/** With `read`, the argument files may be seen as a run would leave them. */
export function daemonsOf(context: ReadContext, read: Reader = (path) => context.host.files.readText(path)): Daemon[] {
  const { files } = context.host;
  const exists = (path: string): boolean => files.entry(files.resolve(path)) !== undefined;
  const usual = [DEFAULT_CONFIG, VENDOR_CONFIG].find(exists) ?? DEFAULT_CONFIG;
  const plain = (config: string): Daemon => ({ config, options: [], origin: '' });
  const [running, stored] = [runningStarts(context), storedStarts(read)];
  // The daemon works in the root directory.
  const found = [...running, ...stored].map((start) => ({ ...start, config: resolve('/', start.config ?? usual) }));
  const waits = stored.length === 0 && (running.length === 0 || ENABLED_SOCKETS.some((link) => files.entry(link)));
  const named = namedConfigs(context);
  const daemons = named?.flatMap((path) => {
    const itsOwn = found.filter(({ config }) => config === path);
    return itsOwn.length > 0 ? itsOwn : plain(path);
  }) ?? [...found, ...(waits ? [plain(usual)] : [])];
  const missing = daemons.find(({ config }) => (named || config !== usual) && !exists(config));
  if (missing) {
    const hint = named ? undefined : `${missing.origin} names it; --sshd-config names the one to go by instead`;
    throw new Missing(`the sshd config ${missing.config} does not exist`, { hint });
  }
  const alike = groupBy(daemons, ({ config, options }) => [config, ...options].join('\n'));
  return [...alike.values()].flatMap((same) => same.slice(0, 1));
}

function namedConfigs({ settings }: ReadContext): string[] | undefined {
  return settings['sshd-config']?.map((path) => resolve(path));
}

/** Every main config and option that a daemon may have, now or with the argument files as each of `readers` sees them. */
export function possibleStarts(context: ReadContext, readers: Reader[]): { configs: string[]; options: string[] } {
  const starts = [...runningStarts(context), ...readers.flatMap(storedStarts)];
  const given = starts.flatMap(({ config }) => (config === undefined ? [] : resolve('/', config)));
  return {
    configs: namedConfigs(context) ?? unique([DEFAULT_CONFIG, VENDOR_CONFIG, ...given]),
    options: starts.flatMap(({ options }) => options),
  };
}
