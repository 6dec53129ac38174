import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, test } from 'vitest';
import { AGENT, CONFORMANCE, execute } from '../support/scratch.ts';

const CASES = resolve(CONFORMANCE, '../cases');
const shelves = readdirSync(CASES).map((name) => [name, `${CASES}/${name}`]);
if (process.env.OTHER_ROOT) shelves.push(['debian13', resolve(CONFORMANCE, '../debian13/cases')]);

describe.concurrent.each(shelves)('%s', (_, shelf) => {
  test.for(readdirSync(shelf))('%s', async (name, { expect }) => {
    const { status, stdout } = await execute(`${CONFORMANCE}/run`, ['--verbose', AGENT, `${shelf}/${name}`]);
    expect(status, stdout).toBe(0);
  });
});
