import {
  afterEntry,
  afterFilesystems,
  afterUsing,
  Failure,
  normalizePath,
  type PlanContext,
  type Provider,
  parentOf,
  REDACTED,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { withoutFalse } from '../../src/sdk/parameters.ts';
import { afterAccount } from '../shared/accounts/relations.ts';
import { type CommandLine, programOf } from '../shared/commands/command-line.ts';
import { ASSIGNMENT, anyExists, guardsAllow, running } from './running.ts';
import { type Exec, parameters } from './schema.ts';
import { reversalOf, undoExecs } from './undo.ts';

function linesOf({ title, params }: Exec): [string, CommandLine][] {
  const named = (name: string, lines: CommandLine[] = []): [string, CommandLine][] => lines.map((line) => [name, line]);
  return [
    ['command', params.command ?? params.name ?? title],
    ...named('refresh', params.refresh === undefined ? [] : [params.refresh]),
    ...named('undo', params.undo === undefined ? [] : [params.undo]),
    ...named('onlyif', params.onlyif),
    ...named('unless', params.unless),
  ];
}

function isUnguarded({ params: { creates, onlyif, unless } }: Exec): boolean {
  return !creates?.length && !onlyif?.length && !unless?.length;
}

/** Gives the warning for what Puppet passes over. */
function checkEnvironment({ params }: Exec, fromPuppet: boolean): string | undefined {
  if (!params.environment?.some((each) => !ASSIGNMENT.test(each))) return undefined;
  const cause = "its name is not only letters, digits and '_'";
  if (!fromPuppet) throw new Failure(`an entry of 'environment' cannot be set, because ${cause}`);
  return `an entry of 'environment' is left out, because ${cause}`;
}

/** To Puppet, `creates` is only a guard. In a written catalog it also says what the command is for. */
async function confirmCreated({ params: { creates = [] }, sensitive }: Exec, context: PlanContext): Promise<void> {
  if (context.catalog.fromPuppet || creates.length === 0 || anyExists(creates, context.host)) return;
  context.notDone(
    `the command succeeded, but did not create ${sensitive.includes('creates') ? REDACTED : creates.join(' or ')}`,
    "it would run again in every run; correct 'creates', or use 'unless' for a mere condition",
  );
}

export const exec: Provider<Exec['params']> = {
  type: 'Exec',
  summary: 'Runs a command, with no stdin or terminal. On a timeout its whole process group is killed.',
  parameters,
  isNeededEarly: () => false,
  isStateless: true,
  isRoutine: isUnguarded,
  undo: undoExecs,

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

    foresee(resource, { catalog }) {
      const message = checkEnvironment(resource, catalog.fromPuppet);
      return message ? [{ message, parameter: 'environment', isWarning: true }] : [];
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
    const leftOut = checkEnvironment(resource, context.catalog.fromPuppet);
    if (leftOut) context.warn('nothing in Puppet', leftOut);
    const { host } = context;
    const { refreshonly, name = resource.title, command: line = name } = resource.params;
    if (refreshonly)
      return context.explain?.('left alone, because nothing has refreshed it (refreshonly)', 'unless refreshed');
    if (!(await guardsAllow(resource, context))) return;
    if (isUnguarded(resource)) context.explain?.('runs, because it has no guard');
    const change = running(resource, line, reversalOf('command', resource, line, host), host);
    yield { what: 'command', ...change, verify: () => confirmCreated(resource, context) };
  },

  async *refresh(resource, context, changes) {
    const { host } = context;
    const { name = resource.title, command = name, refresh: line = command, creates, undo } = resource.params;
    // What it has just run creates that file; a dry run could not see it there.
    if (changes.length > 0 && creates?.length) return;
    if (!(await guardsAllow(resource, context))) return;
    const isTakenBackAlready = changes.length > 0 && undo !== undefined;
    const reversal = isTakenBackAlready ? false : reversalOf('refresh', resource, line, host);
    yield { what: 'refresh', ...running(resource, line, reversal, host) };
  },
};
