// The engine, with types made for a test, in a directory of its own. It needs no root, and takes no lock.
import { existsSync, readFileSync } from 'node:fs';
import { converge } from '../../src/engine/converge.ts';
import { withEnvironment } from '../../src/engine/environment.ts';
import { prepare } from '../../src/engine/prepare.ts';
import { Reporter } from '../../src/report/reporter.ts';
import { Providers } from '../../src/sdk/providers.ts';

export const textOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

/** `resources` maps a reference such as `Note[a]` to its parameters. Each event comes back as one line too. */
export async function runEngine(directory, providers, resources, { stop, ...options } = {}) {
  const events = [];
  const reporter = new Reporter([{ write: (event) => events.push(event) }]);
  const declared = Object.entries(resources).map(([ref, parameters]) => {
    const [, type, title] = /^(\w+)\[(.*)\]$/.exec(ref);
    return { type, title, parameters };
  });
  const source = { file: `${directory}/site.json`, text: JSON.stringify({ resources: declared }) };
  const place = { stateDirectory: `${directory}/state`, writable: !options.noop, stop };
  const results = await withEnvironment(place, reporter, (environment) => {
    const prepared = prepare(
      source,
      { providers: providers.reduce((all, each) => all.with(each), new Providers()), settings: {} },
      reporter,
      { host: environment.host },
    );
    const all = { noop: false, showDiff: false, tags: [], skipTags: [], ...options };
    return prepared && converge(prepared, environment, all, reporter);
  });
  const lines = events.map(({ kind, severity, resource, what, message, reason }) =>
    [severity ?? kind, resource, what ?? message ?? reason].filter(Boolean).join(' ').replaceAll(`${directory}/`, ''),
  );
  return { events, lines, totals: results?.totals };
}
