// The flags that people, cron jobs and Choria give to `puppet agent`.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { Failure } from '../common/problem.ts';
import { DEFAULTS, FIXED } from '../features/pull/settings/defaults.ts';
import { hasNoBearing } from '../features/pull/settings/no-bearing.ts';

export interface PuppetFlags {
  disable?: string | true;
  enable?: boolean;
  fingerprint?: boolean;
  digest?: string;
  fqdn?: string;
  jobId?: string;
  onetime?: boolean;
  daemonize?: boolean;
}

/** What Puppet's flag would do, and the agent cannot. */
const INSTEAD: Record<string, string | undefined> = {
  graph: "'agent graph' prints the order of a run",
  profile: '--evaltrace times each resource, and --debug each request and command',
  http_debug: '--debug shows each request',
  configprint: "'puppet config print' or --debug shows the settings",
  genconfig: "'puppet config print' or --debug shows the settings",
  diff: 'diffs are always unified, and made by the agent',
  diff_args: 'diffs are always unified, and made by the agent',
  digest_algorithm: 'checksums in reports are always SHA-256',
  log_level: 'its levels are notice, info and debug; --quiet prints less',
};

/** Values of Puppet's settings that flags of our own stand for. */
const EQUIVALENTS: Record<string, string[] | undefined> = {
  'trace=false': [],
  'color=ansi': ['--color'],
  'digest_algorithm=sha256': [],
  'log_level=debug': ['--debug'],
  'log_level=info': ['--verbose'],
  'log_level=notice': [],
  'report=true': ['--set', 'report=true'],
  'report=false': ['--set', 'report=false'],
};

function logDestinations(value: string, earlier: string[] = []): string[] {
  const names = value.split(',').map((name) => name.trim());
  if (!names.every((name) => /^(console|syslog|\/.+)$/.test(name)))
    throw new InvalidArgumentError('Give console, syslog or an absolute path.');
  if (names.some((name) => /\.jsonl?$/.test(name)))
    throw new InvalidArgumentError('For JSON, give --log-format json and redirect the output.');
  return [...new Set([...earlier, ...names])];
}

/** `puppet apply` has these too. */
export function withLogFlags(command: Command): Command {
  return command
    .option('-l, --logdest <places>', 'log to console, syslog or files, separated by commas', logDestinations)
    .option('--trace', 'print a stack trace with what stops the run or fails a resource');
}

export function withPuppetFlags(command: Command): Command {
  const action = (flags: string, help: string, ...others: string[]): Option =>
    new Option(flags, help).conflicts(['noop', ...others]);
  return withLogFlags(command)
    .version(version)
    .addOption(action('--disable [message]', "only stop the runs of both agents, with Puppet's lock file", 'enable'))
    .addOption(action('--enable', 'only allow them again', 'fingerprint'))
    .addOption(action('--fingerprint', "only print that of the node's certificate, or of its request", 'disable'))
    .option('--digest <algorithm>', 'for --fingerprint (default: SHA256)')
    .option('--job-id <id>', 'name this job in the request for the catalog, and in the report')
    .option('-f, --fqdn <name>', 'the same as --certname')
    .option('-o, --onetime', "run once (always so; for scripts that call 'puppet agent')")
    .option('--daemonize', 'with --onetime: run in the background, and log to syslog')
    .option('--no-daemonize', 'stay in the foreground (default)');
}

/**
 * Respells each setting of puppet.conf that is given as a flag: `--name VALUE`, `--name=VALUE`, `--name` or
 * `--no-name`. What it does not know is left for commander to refuse.
 */
export function settingsAsFlags({ options }: Command, argv: string[]): string[] {
  const optionFor = (flag: string): Option | undefined =>
    options.find(({ long, short }) => [long, short].includes(flag));
  const respelt: string[] = [];
  for (let index = 0; index < argv.length; index++) {
    const [argument = '', next] = argv.slice(index);
    const [, no, dashed, inline] = /^--(no-)?([\w-]+)(?:=(.*))?$/s.exec(argument) ?? [];
    const isOwnValue = optionFor(argv[index - 1] ?? '')?.required && argv[index - 1] !== '--report';
    const following = inline === undefined && !no && next?.startsWith('-') === false ? next : undefined;
    const value = no ? 'false' : (inline ?? following);
    // `--noop=false` stays refused, like all near misses of that flag.
    const isLeft = dashed === undefined || dashed === 'noop' || isOwnValue || (no && inline !== undefined);
    const flags = isLeft ? undefined : flagsFor(dashed, value, optionFor);
    if (flags && following !== undefined) index++;
    respelt.push(...(flags ?? [argument]));
  }
  return respelt;
}

function flagsFor(
  dashed: string,
  value: string | undefined,
  optionFor: (flag: string) => Option | undefined,
): string[] | undefined {
  const name = dashed.replaceAll('-', '_');
  const equivalent = EQUIVALENTS[`${name}=${value ?? 'true'}`];
  if (equivalent) return equivalent;
  const own = optionFor(`--${dashed}`);
  const switched = optionFor(value === 'false' ? `--no-${dashed}` : `--${dashed}`);
  if (/^(true|false)$/.test(value ?? '') && switched && !switched.required && name !== 'disable')
    return [switched.long ?? ''];
  if (own && (own.required || own.optional || value !== 'false')) return undefined;
  if (Object.hasOwn(INSTEAD, name)) {
    if (value === 'false') return [];
    throw new Failure(`Puppet's --${name} is not supported`, { hint: INSTEAD[name] });
  }
  const defaults: Record<string, string | undefined> = DEFAULTS;
  const usual = Object.hasOwn(defaults, name) ? defaults[name] : FIXED[name]?.value;
  if (usual === undefined && !hasNoBearing(name)) return undefined;
  const isSwitch = usual === undefined || /^(true|false|chain)$/.test(usual);
  if (!isSwitch && (value === undefined || value === 'false')) throw new Failure(`--${name} needs a value`);
  return ['--set', `${name}=${value ?? 'true'}`];
}
