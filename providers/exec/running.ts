// An exec's commands and guards, for a run and for an undo.

import {
  type Change,
  type Command,
  type Host,
  Missing,
  type PlanContext,
  REDACTED,
  type RunCommand,
  run,
} from '../../src/sdk/index.ts';
import {
  ALSO_BUILT_IN,
  type CommandLine,
  catalogCommand,
  programOf,
  SHELL_WORD,
} from '../shared/commands/command-line.ts';
import { guardStatus } from '../shared/commands/guard.ts';
import { identityOfCommand } from '../shared/commands/identity.ts';
import type { Runnable } from './schema.ts';

export const ASSIGNMENT = /^(\w+)=(.*)$/s;
const SHOW_OUTPUT = { true: 'always', false: 'never', on_failure: 'on failure' } as const;

function environmentOf({ params }: Runnable): NodeJS.ProcessEnv {
  const assignments = (params.environment ?? []).map((each) => ASSIGNMENT.exec(each)?.slice(1));
  return {
    HOME: undefined,
    USER: undefined,
    LOGNAME: undefined,
    ...(params.path && { PATH: params.path.join(':') }),
    ...Object.fromEntries(assignments.filter((each) => each !== undefined)),
  };
}

const searchPathOf = (resource: Runnable, host: Host): string[] =>
  (environmentOf(resource).PATH?.split(':') ?? host.agent.searchPath()).filter((each) => each.startsWith('/'));

export const hasProgram = (resource: Runnable, line: CommandLine, host: Host): boolean =>
  host.which(programOf(line), searchPathOf(resource, host)) !== undefined;

function prepareCommands(resource: Runnable, line: CommandLine, host: Host, isGuard: boolean): Command {
  const { params } = resource;
  const cwd = params.cwd && host.files.resolve(params.cwd);
  if (cwd && host.files.entry(cwd)?.kind !== 'directory')
    throw new Missing(`the working directory ${params.cwd} does not exist`);

  const program = programOf(line);
  const directories = searchPathOf(resource, host);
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
    env: environmentOf(resource),
    as: identityOfCommand(resource, host),
    umask: params.umask === undefined ? undefined : Number.parseInt(params.umask, 8) & 0o777,
    timeoutSeconds: params.timeout && Math.max(0, params.timeout),
    showOutput: SHOW_OUTPUT[params.logoutput ?? 'on_failure'],
    needs: [cwd, found && host.files.resolve(found)].filter((path) => path !== undefined),
  });
}

export const anyExists = (paths: string[], { files }: Host): boolean =>
  paths.some((path) => files.entry(files.resolve(path)));

/** With `--verbose`, it says which guard decided, and by what. */
export async function guardsAllow(
  resource: Runnable,
  { host, explain }: Pick<PlanContext, 'host' | 'explain'>,
): Promise<boolean> {
  const { creates = [], onlyif = [], unless = [] } = resource.params;
  const shown = (path: string): string => (resource.sensitive.includes('creates') ? REDACTED : path);
  const created = creates.find((path) => anyExists([path], host));
  if (created !== undefined) {
    explain?.(`left alone, because ${shown(created)} exists (creates)`);
    return false;
  }
  const reasons = creates.map((path) => `${shown(path)} does not exist (creates)`);
  for (const [guard, lines] of Object.entries({ unless, onlyif })) {
    for (const [index, line] of lines.entries()) {
      const status = await guardStatus(prepareCommands(resource, line, host, true), host);
      // It is not quoted, since a guard may hold a password that nobody has marked.
      const reason = `${lines.length > 1 ? `command ${index + 1} of ` : ''}its '${guard}' returned ${status}`;
      if ((status === 0) === (guard === 'unless')) {
        explain?.(`left alone, because ${reason}`);
        return false;
      }
      reasons.push(reason);
    }
  }
  if (reasons.length > 0) explain?.(`runs, because ${reasons.join(', and ')}`);
  return true;
}

export function running(
  resource: Runnable,
  line: CommandLine,
  undo: RunCommand['undo'],
  host: Host,
): Pick<Change, 'detail' | 'actions'> {
  const { returns, tries = 1, try_sleep: pauseSeconds = 0, cwd } = resource.params;
  const prepared = { ...prepareCommands(resource, line, host, false), accept: returns, retry: { tries, pauseSeconds } };
  const action = {
    ...run(prepared, [{ kind: 'unknown' }]),
    writesIn: cwd && prepared.cwd ? [prepared.cwd] : undefined,
    undo,
    // A run that is killed during the command stores none.
    outcome: () => 'ended',
  };
  return { detail: prepared.label === resource.title ? 'run' : `run ${prepared.label}`, actions: [action] };
}
