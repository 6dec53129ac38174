import * as v from 'valibot';
import type { Resource } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { wordList } from '../shared/commands/command-line.ts';
import { pattern } from '../shared/ruby-regexp.ts';

const command = p.kind(
  'a command line, or a list of words',
  v.pipe(
    v.union([p.text('').schema, wordList], 'must be a command: text, or a list of words'),
    v.transform((value) => (Array.isArray(value) && value.length === 1 ? value.join() : value)),
  ),
);

export const parameters = {
  // systemctl would expand a wildcard.
  name: p.matching('a unit name', /^[^\0\r\n*?[]+$/, 'must not be empty or hold a wildcard')('By default the title.'),
  ensure: p.choice(['running', 'stopped'], { true: 'running', false: 'stopped' })('Whether it runs now.'),
  enable: p.choice(['true', 'false', 'mask'])('Whether it starts at boot.'),
  provider: p.implementation(['systemd', 'base'])('`base` uses only the commands given here. Default: `systemd`.'),
  start: command('A command to start it with.'),
  stop: command('A command to stop it with.'),
  restart: command('A command to restart it with, on a refresh.'),
  on_refresh: p.choice(['restart', 'reload'])('What a refresh does. Default: `restart`, unless `reload` is given.'),
  reload: command('A command to reload it with, on a refresh.'),
  status: command('A command that exits 0 if it runs. It runs in a dry run too.'),
  binary: p.text('For `base`: the daemon, which is run to start it and sought among the processes.'),
  pattern: pattern(
    'What to seek among the processes, where there is no status to ask for. Default: `binary`, or the name.',
  ),
  hasstatus: p.boolean('`false` seeks `pattern` instead of asking systemd.'),
  hasrestart: p.boolean('`false` restarts by stopping and starting.'),
  timeout: p.seconds('How long it may take to be running or stopped once its command has ended. Default: 10.'),
  ...p.allIgnored(['path', 'control', 'manifest', 'flags', 'logonaccount', 'logonpassword']),
};

export type Service = Resource<p.ParamsOf<typeof parameters>>;

/** As much of a service as it takes to run it. An undo has no more than this. */
export type Daemon = Pick<Service, 'name' | 'params' | 'sensitive'>;

export const usesSystemd = ({ params }: Daemon): boolean => params.provider !== 'base';

export const refreshVerbOf = ({ params }: Daemon): 'restart' | 'reload' =>
  params.on_refresh ?? (params.reload === undefined ? 'restart' : 'reload');
