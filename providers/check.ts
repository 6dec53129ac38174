import {
  Failure,
  type Host,
  Interrupted,
  outputOf,
  type Provider,
  passwordsIn,
  REDACTED,
  type Resource,
  reasonOf,
  shownUrl,
} from '../src/sdk/index.ts';
import * as p from '../src/sdk/parameters.ts';
import { catalogCommand, commandLine } from './shared/commands/command-line.ts';

const DEFAULT_SECONDS = 30;
const DEFAULT_PAUSE_SECONDS = 1;

const parameters = {
  command: commandLine(
    'It passes if this exits 0. A line goes through `/bin/sh` if it needs a shell; a list never does.',
  ),
  url: {
    ...p.matching(
      'an `http:` or `https:` URL',
      /^https?:\/\/[^\s\0]+$/i,
    )('It passes if a GET is answered with a status from 200 to 399. No redirect is followed.'),
    secretsIn: passwordsIn,
  },
  tries: p.integer(1)('How often to try. Default: 1.'),
  try_sleep: p.seconds('The pause between tries. Default: 1.'),
  timeout: p.numeric(
    'a number of seconds above 0',
    (value) => value > 0 && value < 2e6,
  )('The deadline for each try. Default: 30.'),
};

type Check = Resource<p.ParamsOf<typeof parameters>>;

async function tryOnce(resource: Check, host: Host): Promise<void> {
  const { command: line, url = '', timeout: timeoutSeconds = DEFAULT_SECONDS } = resource.params;
  if (line !== undefined) {
    const command = catalogCommand(resource, line, { timeoutSeconds, showsProgress: true });
    const result = await host.query(command);
    if (result.status === 0) return;
    throw new Failure(`'${command.label}' returned ${result.status}`, { output: outputOf(command, result) });
  }
  const shown = resource.sensitive.includes('url') ? REDACTED : shownUrl(url);
  const status = await host.web.statusOf(url, timeoutSeconds, shown);
  if (status >= 400) throw new Failure(`${shown} answered with status ${status}`);
}

async function verify(resource: Check, host: Host): Promise<void> {
  const { tries = 1, try_sleep: pauseSeconds = DEFAULT_PAUSE_SECONDS } = resource.params;
  for (let attempt = 1; ; attempt++) {
    try {
      return await tryOnce(resource, host);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      const output = error instanceof Failure ? error.details.output : undefined;
      if (attempt >= tries)
        throw new Failure(`it did not pass${tries > 1 ? ` in ${tries} tries` : ''}: ${reasonOf(error)}`, { output });
    }
    await host.pause(pauseSeconds * 1000);
  }
}

export const check: Provider<Check['params']> = {
  type: 'Check',
  yieldsName: true,
  summary: 'Tests the host at the very end of a real run, and fails the run unless it passes. It changes nothing.',
  parameters,
  isStateless: true,
  judgesRun: true,

  naming: { parameter: null },

  validation: {
    check({ params: { command, url } }) {
      if ((command === undefined) === (url === undefined))
        return [{ message: "it needs either a 'command' or a 'url', and not both" }];
      return url === undefined || URL.canParse(url) ? [] : [{ message: 'must be a well-formed URL', parameter: 'url' }];
    },
  },

  *plan() {},

  async *lastStep(context) {
    for (const resource of context.catalog.all<Check['params']>('Check')) {
      if (context.outcomeOf(resource) !== 'applied') continue;
      const own = context.onBehalfOf(resource);
      yield { waitFor: () => verify(resource, context.host).then(() => own.note('passed'), own.fail) };
    }
  },
};
