import * as v from 'valibot';
import { parentOf, tidyPath } from '../src/common/paths.ts';
import { Failure, Missing } from '../src/common/problem.ts';
import type { Command } from '../src/host/command.ts';
import { currentDirectory, isRoot, searchPath } from '../src/host/environment.ts';
import type { Host } from '../src/host/host.ts';
import type { Identity } from '../src/host/identity.ts';
import type { Complaint, Plan, PlanContext, Provider, Resource } from '../src/provider/contract.ts';
import * as p from '../src/provider/parameters.ts';
import { catalogCommand, run } from './shared/commands.ts';
import { afterAccount, afterEntry, afterFilesystems, afterUsing } from './shared/order.ts';

const nonEmpty = p.matching('text', /^\s*[^\s\0][^\0]*$/, 'must not be empty or hold a NUL character')('').schema;
const oneCommand = v.union(
  [nonEmpty, v.pipe(v.array(p.text('').schema), v.minLength(1))],
  'must be a command: text, or a list of words',
);
const command = p.kind('a command line, or a list of words', oneCommand);
const guards = p.kind(
  'a command line, or a list of commands',
  v.pipe(
    v.union([nonEmpty, v.array(oneCommand)], 'must be a command, or a list of commands'),
    v.transform((value) => (Array.isArray(value) ? value : [value])),
  ),
);

const parameters = {
  command: command('What to run; by default the title. A line goes through `/bin/sh`; a list does not.'),
  creates: p.list(p.absolutePath)('Do not run if one of these exists.'),
  onlyif: guards('Run only if all of these exit 0. They run in a dry run too.'),
  unless: guards('Run only if none of these exits 0. They run in a dry run too.'),
  refreshonly: p.boolean('Run only when refreshed.'),
  refresh: command('What to run on a refresh instead.'),
  path: p.list(p.text)('The search path. Without it, commands must be absolute.'),
  cwd: p.absolutePath('The directory to run in.'),
  environment: p.list(p.matching('NAME=value', /^\w+=[^\0]*$/))(
    'Variables to set. `HOME`, `USER` and `LOGNAME` are otherwise unset, as in Puppet.',
  ),
  user: p.accountName("Run as this user, with the user's groups."),
  group: p.accountName('Run with this group.'),
  umask: p.matching('an octal umask', /^0?[0-7]{1,3}$/)('The umask to run with.'),
  returns: p.list(p.integer(0, 255))('The exit statuses that mean success. Default: 0.'),
  timeout: {
    ...p.either(p.seconds, p.integer(-1, -1))('The deadline for each try and each guard; 0 for none. Default: 300.'),
    takes: 'a number of seconds',
  },
  tries: p.integer(1)('How often to try. Default: 1.'),
  try_sleep: p.seconds('The pause between tries.'),
  logoutput: p.choice(['true', 'false', 'on_failure'])('When to show the output. Default: `on_failure`.'),
  provider: p.implementation(['posix', 'shell'])('`shell` allows commands that are not programs, without a `path`.'),
};

type Exec = Resource<p.ParamsOf<typeof parameters>>;
type Line = string | string[];

const SHELL_WORDS =
  /^(\.|cd|command|eval|exec|exit|export|set|type|umask|ulimit|hash|read|trap|unset|if|for|while|until|case)$/;
const SHOW_OUTPUT = { true: 'always', false: 'never', on_failure: 'on failure' } as const;

function programOf(line: Line): string {
  if (typeof line !== 'string') return line[0] ?? '';
  const [, double, single, bare] = /^\s*(?:"([^"]+)"|'([^']+)'|([^\s;|&<>]*))/.exec(line) ?? [];
  return double ?? single ?? bare ?? '';
}

function linesOf({ title, params }: Exec): [string, Line][] {
  const named = (name: string, lines: Line[] = []): [string, Line][] => lines.map((line) => [name, line]);
  return [
    ['command', params.command ?? title],
    ...named('refresh', params.refresh === undefined ? [] : [params.refresh]),
    ...named('onlyif', params.onlyif),
    ...named('unless', params.unless),
  ];
}

function identityOf({ params: { user, group } }: Exec, { accounts }: Host): Identity | undefined {
  if (user === undefined && group === undefined) return undefined;
  const own = { uid: process.geteuid?.() ?? 0, gid: process.getegid?.() ?? 0, groups: process.getgroups?.() ?? [] };
  const base = user === undefined ? own : accounts.identity(accounts.requireUser(user));
  const identity = group === undefined ? base : { ...base, gid: accounts.gid(group) };
  if (isRoot()) return identity.uid === 0 && identity.gid === own.gid ? undefined : identity;
  if (identity.uid === own.uid && (group === undefined || identity.gid === own.gid)) return undefined;
  throw new Failure('only root can run a command as another user or group', { code: 'EPERM' });
}

function prepare(resource: Exec, line: Line, host: Host, isGuard: boolean): Command {
  const { params } = resource;
  const assignments = (params.environment ?? []).map((each) => [
    each.slice(0, each.indexOf('=')),
    each.slice(each.indexOf('=') + 1),
  ]);
  const env: NodeJS.ProcessEnv = {
    HOME: undefined,
    USER: undefined,
    LOGNAME: undefined,
    ...(params.path && { PATH: params.path.join(':') }),
    ...Object.fromEntries(assignments),
  };
  const cwd = params.cwd && host.files.resolve(params.cwd);
  if (cwd && host.files.entry(cwd)?.kind !== 'directory')
    throw new Missing(`the working directory ${params.cwd} does not exist`);

  // A guard that cannot start would exit 127, which `unless` would take for an answer.
  const program = programOf(line);
  const directories = (env.PATH?.split(':') ?? searchPath()).filter((directory) => directory.startsWith('/'));
  const plainWord =
    typeof line !== 'string' ||
    (params.provider !== 'shell' && /^[\w./+@ -]+$/.test(program) && !SHELL_WORDS.test(program));
  const checked = plainWord && (program.startsWith('/') || (isGuard && !program.includes('/')));
  const found = checked ? host.which(program, directories) : undefined;
  if (checked && !found) {
    throw new Missing(
      `could not find the command '${resource.sensitive.length > 0 ? '[redacted]' : program}', or it is not executable`,
    );
  }
  return catalogCommand(resource, line, {
    cwd: cwd ?? currentDirectory(),
    env,
    as: identityOf(resource, host),
    umask: params.umask === undefined ? undefined : Number.parseInt(params.umask, 8),
    timeoutSeconds: params.timeout === -1 ? 0 : params.timeout,
    showOutput: SHOW_OUTPUT[params.logoutput ?? 'on_failure'],
    needs: [cwd, found && host.files.resolve(found)].filter((path) => path !== undefined),
  });
}

async function guardsAllow(resource: Exec, { host }: PlanContext): Promise<boolean> {
  const { creates = [], onlyif = [], unless = [] } = resource.params;
  if (creates.some((path) => host.files.entry(host.files.resolve(path)))) return false;
  const succeeds = async (line: Line): Promise<boolean> =>
    (await host.query(prepare(resource, line, host, true))).status === 0;
  for (const line of unless) if (await succeeds(line)) return false;
  for (const line of onlyif) if (!(await succeeds(line))) return false;
  return true;
}

async function* execute(resource: Exec, line: Line, what: string, context: PlanContext): Plan {
  if (!(await guardsAllow(resource, context))) return;
  const { returns, tries = 1, try_sleep: pauseSeconds = 0, cwd } = resource.params;
  const prepared = { ...prepare(resource, line, context.host, false), accept: returns, retry: { tries, pauseSeconds } };
  const action = {
    ...run(prepared, [{ kind: 'unknown' }]),
    writesIn: cwd && prepared.cwd ? [prepared.cwd] : undefined,
  };
  yield { what, detail: prepared.label === resource.title ? 'run' : `run ${prepared.label}`, actions: [action] };
}

export const exec: Provider<Exec['params']> = {
  type: 'Exec',
  summary: 'Runs a command, with no stdin or terminal. On a timeout its whole process group is killed.',
  parameters,
  nameParameter: null,

  check(resource) {
    const { path, provider, environment } = resource.params;
    if (path || provider === 'shell' || environment?.some((each) => each.startsWith('PATH='))) return [];
    const complain = ([parameter, line]: [string, Line]): Complaint => ({
      message: `${resource.sensitive.length > 0 ? `the ${parameter}` : `'${programOf(line)}'`} is not an absolute path, and no 'path' is given`,
      parameter,
    });
    return linesOf(resource)
      .filter(([, line]) => !programOf(line).startsWith('/'))
      .map(complain);
  },

  relations(resource, { catalog }) {
    const { cwd, user, group, creates = [] } = resource.params;
    const programs = linesOf(resource).flatMap(([, line]) =>
      (typeof line === 'string' ? line.split('\n') : [line]).map(programOf),
    );
    return [
      ...(cwd === undefined ? [] : afterUsing(cwd, catalog)),
      ...programs.flatMap((path) => [...afterEntry(path, catalog), ...afterFilesystems(path, catalog)]),
      // Only the mounts above it: the path itself may be a mount point that this command makes.
      ...creates.flatMap((path) => afterFilesystems(parentOf(tidyPath(path)), catalog)),
      ...afterAccount('User', user, catalog),
      ...afterAccount('Group', group, catalog),
    ];
  },

  async *plan(resource, context) {
    if (!resource.params.refreshonly)
      yield* execute(resource, resource.params.command ?? resource.title, 'command', context);
  },

  async *refresh(resource, context, changes) {
    const { refresh, command: line = resource.title, creates } = resource.params;
    // What it has just run creates that file; a dry run could not see it there.
    if (changes.length > 0 && creates?.length) return;
    yield* execute(resource, refresh ?? line, 'refresh', context);
  },
};
