import {
  afterEntry,
  afterFilesystems,
  afterUsing,
  type Command,
  Failure,
  type Host,
  type Identity,
  Missing,
  normalizePath,
  type Plan,
  type PlanContext,
  type Provider,
  parentOf,
  REDACTED,
  run,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { withoutFalse } from '../../src/sdk/parameters.ts';
import { afterAccount } from '../shared/accounts/relations.ts';
import {
  ALSO_BUILT_IN,
  type CommandLine,
  catalogCommand,
  programOf,
  SHELL_WORD,
} from '../shared/commands/command-line.ts';
import { guardSucceeds } from '../shared/commands/guard.ts';
import { type Exec, parameters } from './schema.ts';

const ASSIGNMENT = /^(\w+)=(.*)$/s;
const SHOW_OUTPUT = { true: 'always', false: 'never', on_failure: 'on failure' } as const;

function linesOf({ title, params }: Exec): [string, CommandLine][] {
  const named = (name: string, lines: CommandLine[] = []): [string, CommandLine][] => lines.map((line) => [name, line]);
  return [
    ['command', params.command ?? params.name ?? title],
    ...named('refresh', params.refresh === undefined ? [] : [params.refresh]),
    ...named('onlyif', params.onlyif),
    ...named('unless', params.unless),
  ];
}

function identityOfCommand({ params: { user, group } }: Exec, { accounts, agent }: Host): Identity | undefined {
  if (user === undefined && group === undefined) return undefined;
  const own = agent.identity();
  const base = user === undefined ? own : accounts.identity(accounts.requireUser(user));
  const identity = group === undefined ? base : { ...base, gid: accounts.gid(group) };
  if (agent.isRoot()) return identity.uid === 0 && identity.gid === own.gid ? undefined : identity;
  if (identity.uid === own.uid && (group === undefined || identity.gid === own.gid)) return undefined;
  throw new Failure('only root can run a command as another user or group', { code: 'EPERM' });
}

function prepareCommands(resource: Exec, line: CommandLine, host: Host, isGuard: boolean): Command {
  const { params } = resource;
  const assignments = (params.environment ?? []).map((each) => ASSIGNMENT.exec(each)?.slice(1));
  const env: NodeJS.ProcessEnv = {
    HOME: undefined,
    USER: undefined,
    LOGNAME: undefined,
    ...(params.path && { PATH: params.path.join(':') }),
    ...Object.fromEntries(assignments.filter((each) => each !== undefined)),
  };
  const cwd = params.cwd && host.files.resolve(params.cwd);
  if (cwd && host.files.entry(cwd)?.kind !== 'directory')
    throw new Missing(`the working directory ${params.cwd} does not exist`);

  const program = programOf(line);
  const directories = (env.PATH?.split(':') ?? host.agent.searchPath()).filter((directory) =>
    directory.startsWith('/'),
  );
  const plainWord =
    typeof line !== 'string' ||
    (params.provider !== 'shell' && /^[\w./+@ -]+$/.test(program) && !SHELL_WORD.test(program));
  const checked = plainWord && (program.startsWith('/') || (isGuard && !program.includes('/')));
  const found = checked ? host.which(program, directories) : undefined;
  if (checked && !found) {
    throw new Missing(
      `could not find the command '${resource.sensitive.length > 0 ? REDACTED : program}', or it is not executable`,
    );
  }
  return catalogCommand(resource, line, {
    viaShell: params.provider === 'shell' || (ALSO_BUILT_IN.test(program) && !host.which(program, directories)),
    cwd: cwd ?? host.agent.directory(),
    env,
    as: identityOfCommand(resource, host),
    umask: params.umask === undefined ? undefined : Number.parseInt(params.umask, 8) & 0o777,
    timeoutSeconds: params.timeout && Math.max(0, params.timeout),
    showOutput: SHOW_OUTPUT[params.logoutput ?? 'on_failure'],
    needs: [cwd, found && host.files.resolve(found)].filter((path) => path !== undefined),
  });
}

const anyExists = (paths: string[], { files }: Host): boolean => paths.some((path) => files.entry(files.resolve(path)));

async function guardsAllow(resource: Exec, { host }: PlanContext): Promise<boolean> {
  const { creates = [], onlyif = [], unless = [] } = resource.params;
  if (anyExists(creates, host)) return false;
  const succeeds = (line: CommandLine): Promise<boolean> =>
    guardSucceeds(prepareCommands(resource, line, host, true), host);
  for (const line of unless) if (await succeeds(line)) return false;
  for (const line of onlyif) if (!(await succeeds(line))) return false;
  return true;
}

function checkEnvironment({ params }: Exec, { catalog, warn }: PlanContext): void {
  if (!params.environment?.some((each) => !ASSIGNMENT.test(each))) return;
  const cause = "its name is not only letters, digits and '_'";
  if (!catalog.fromPuppet) throw new Failure(`an entry of 'environment' cannot be set, because ${cause}`);
  warn('nothing in Puppet', `an entry of 'environment' is left out, because ${cause}`);
}

/** To Puppet, `creates` is only a guard. In a written catalog it also says what the command is for. */
async function confirmCreated({ params: { creates = [] }, sensitive }: Exec, context: PlanContext): Promise<void> {
  if (context.catalog.fromPuppet || creates.length === 0 || anyExists(creates, context.host)) return;
  context.notDone(
    `the command succeeded, but did not create ${sensitive.includes('creates') ? REDACTED : creates.join(' or ')}`,
    "it would run again in every run; correct 'creates', or use 'unless' for a mere condition",
  );
}

async function* execute(resource: Exec, line: CommandLine, what: string, context: PlanContext): Plan {
  if (!(await guardsAllow(resource, context))) return;
  const { returns, tries = 1, try_sleep: pauseSeconds = 0, cwd } = resource.params;
  const prepared = {
    ...prepareCommands(resource, line, context.host, false),
    accept: returns,
    retry: { tries, pauseSeconds },
  };
  const action = {
    ...run(prepared, [{ kind: 'unknown' }]),
    writesIn: cwd && prepared.cwd ? [prepared.cwd] : undefined,
  };
  const detail = prepared.label === resource.title ? 'run' : `run ${prepared.label}`;
  const verify = what === 'command' ? () => confirmCreated(resource, context) : undefined;
  yield { what, detail, actions: [action], verify };
}

export const exec: Provider<Exec['params']> = {
  type: 'Exec',
  summary: 'Runs a command, with no stdin or terminal. On a timeout its whole process group is killed.',
  parameters,
  isStateless: true,

  naming: { parameter: null },

  validation: {
    fromPuppet: (given) => withoutFalse(given, ['user', 'group']),

    check(resource) {
      const { path, provider, environment } = resource.params;
      if (path || provider === 'shell' || environment?.some((each) => each.startsWith('PATH='))) return [];
      const complain = ([parameter, line]: [string, CommandLine]): ValidationIssue => ({
        message: `${resource.sensitive.length > 0 ? `the ${parameter}` : `'${programOf(line)}'`} is not an absolute path, and no 'path' is given`,
        parameter,
      });
      return linesOf(resource)
        .filter(([, line]) => !programOf(line).startsWith('/'))
        .map(complain);
    },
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
      ...creates.flatMap((path) => afterFilesystems(parentOf(normalizePath(path)), catalog)),
      ...afterAccount('User', user, catalog),
      ...afterAccount('Group', group, catalog),
    ];
  },

  async *plan(resource, context) {
    checkEnvironment(resource, context);
    if (!resource.params.refreshonly)
      yield* execute(resource, resource.params.command ?? resource.params.name ?? resource.title, 'command', context);
  },

  async *refresh(resource, context, changes) {
    const { refresh, name = resource.title, command: line = name, creates } = resource.params;
    // What it has just run creates that file; a dry run could not see it there.
    if (changes.length > 0 && creates?.length) return;
    yield* execute(resource, refresh ?? line, 'refresh', context);
  },
};
