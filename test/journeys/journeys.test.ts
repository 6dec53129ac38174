// The product as people use it: each example and one whole site, through each command and the API.
import { readdirSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { execute, onScratchHost, quoted, ROOT } from '../support/scratch.ts';
import { EXAMPLES } from './examples.ts';
import type { Journey } from './journey.ts';
import { ROUTES, type Step } from './routes.ts';
import { SITE } from './site.ts';

const JOURNEYS = [SITE, ...EXAMPLES];
const COPY = '/run/journey';
/** `pull` gets its catalog from a server, and has its own cases. */
const TAKE_NO_CATALOG = ['pull', 'facts', 'schema', 'resource', 'restore', 'disable', 'help'];

function scriptFor(journey: Journey, steps: Step[]): string {
  const { catalog, plugins = [], secretVariables = {}, secrets = [], setup = '' } = journey;
  const sought = [...Object.values(secretVariables), ...secrets].map((secret) => `-e ${quoted(secret)}`);
  return `mkdir -p ${COPY}/{node_modules,test/journeys}; ln -s "$ROOT" ${COPY}/node_modules/catalog-agent
    cp -r "$ROOT"/{examples,test/journeys/api.mjs} ${COPY}; cp -r "$ROOT/test/journeys/site" ${COPY}/test/journeys
    CATALOG=${quoted(basename(catalog))} VARIABLES=${quoted(JSON.stringify(secretVariables))}
    PLUGINS=(${plugins.map((plugin) => quoted(`${COPY}/${plugin}`)).join(' ')})
    . "$ROOT/test/journeys/commands.sh"; cd ${COPY}/${dirname(catalog)}
    ${setup}
    ${steps.map(({ run }) => `printf '\\0'; { ${run}\n} 2>&1`).join('\n')}
    printf '\\0'; ${sought.length > 0 ? `grep -F ${sought.join(' ')} $OUTPUT` : ':'}
    printf '\\0'; grep -E '^(Error|Warning|  hint)|^."kind":"problem' $OUTPUT || :`;
}

describe.concurrent.each(JOURNEYS)('$catalog', (journey) => {
  const routes = Object.entries(ROUTES).map(([name, route]) => ({ name, steps: route(journey) }));
  test.for(routes.filter(({ steps }) => steps.length > 0))('route $name', async ({ steps }, { expect }) => {
    const [, ...printed] = (await onScratchHost(scriptFor(journey, steps))).split('\0').map((text) => text.trim());
    const [leaks, problems] = printed.splice(-2);
    const transcript = (outputs: string[]): string => steps.map(({ run }, at) => `$ ${run}\n${outputs[at]}`).join('\n');
    expect(transcript(printed), problems).toBe(transcript(steps.map(({ prints }) => prints)));
    expect(leaks, 'the lines of output that show a secret').toBe('');
  });
});

test('every example has a journey', () => {
  const covered = JOURNEYS.flatMap(({ catalog, plugins = [], uses = [] }) => [catalog, ...plugins, ...uses]);
  const files = readdirSync(`${ROOT}/examples`, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(ROOT, `${entry.parentPath}/${entry.name}`));
  expect(files).toContain('examples/hello.yaml');
  expect(files.filter((file) => !covered.some((each) => `${file}/`.startsWith(`${each}/`)))).toEqual([]);
});

test('every journey drifts', () => {
  expect(JOURNEYS.filter(({ checks }) => !checks.some(({ drift }) => drift))).toEqual([]);
});

test('every command is on a route, or is known to take no catalog', async () => {
  const { stdout } = await execute(process.execPath, [`${ROOT}/dist/agent.js`, '--help']);
  const [, listing = ''] = /^Commands:\n(.*?)\n\n/ms.exec(stdout) ?? [];
  const commands = [...listing.matchAll(/^ {2}(\S+)/gm)].map(([, name]) => name);
  const tried = Object.values(ROUTES).flatMap((route) => route(SITE).flatMap(({ tries }) => tries ?? []));
  expect(commands.sort()).toEqual([...new Set([...tried, ...TAKE_NO_CATALOG])].sort());
});
