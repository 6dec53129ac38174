import * as v from 'valibot';
import type { Resource } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { commandLine as command, commandText, oneCommand } from '../shared/commands/command-line.ts';

const guards = p.kind(
  'a command line, or a list of commands',
  v.pipe(
    v.union([commandText, v.array(oneCommand)], 'must be a command, or a list of commands'),
    v.transform((value) => (Array.isArray(value) ? value : [value])),
  ),
);

export const parameters = {
  command: command(
    'What to run; by default the title. A line goes through `/bin/sh` if it needs a shell; a list never does.',
  ),
  name: command('Another name for `command`.'),
  creates: p.list(p.absolutePath)(
    'Do not run if one of these exists. In a written catalog, the command must create one.',
  ),
  onlyif: guards('Run only if all of these exit 0. They run in a dry run too.'),
  unless: guards('Run only if none of these exits 0. They run in a dry run too.'),
  refreshonly: p.boolean('Run only when refreshed.'),
  refresh: command('What to run on a refresh instead.'),
  undo: command('What an undo or a rollback runs to take the command back. It replaces the repeat of a refresh.'),
  path: p.list(p.fileName)('The search path. Without it, commands must be absolute.'),
  cwd: p.absolutePath('The directory to run in.'),
  environment: p.list(p.matching('NAME=value', /^(?=[^\0]*$).*\w=/s))(
    'Variables to set. `HOME`, `USER` and `LOGNAME` are otherwise unset, as in Puppet.',
  ),
  user: p.accountName("Run as this user, with the user's groups."),
  group: p.accountName('Run with this group.'),
  umask: p.matching('an octal umask', /^0?[0-7]{1,4}$/)('The umask to run with.'),
  returns: p.list(p.numeric('a whole number', Number.isInteger))('The exit statuses that mean success. Default: 0.'),
  timeout: p.numeric(
    'a number of seconds',
    Number.isFinite,
  )('The deadline for each try and each guard; 0 or less for none. Default: 300.'),
  tries: p.integer(1)('How often to try. Default: 1.'),
  try_sleep: p.seconds('The pause between tries.'),
  logoutput: p.choice(['true', 'false', 'on_failure'])('When to show the output. Default: `on_failure`.'),
  provider: p.implementation(['posix', 'shell'])('`shell` runs every line through `/bin/sh`, and needs no `path`.'),
};

export type Exec = Resource<p.ParamsOf<typeof parameters>>;

/** As much of an exec as it takes to run it. An undo has no more than this. */
export type Runnable = Pick<Exec, 'title' | 'params' | 'sensitive'>;
