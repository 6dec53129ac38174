import { readdirSync } from 'node:fs';
import { describe, test } from 'vitest';
import { AGENT, CONFORMANCE, execute } from '../support/scratch.ts';

describe.concurrent.each(['parity', 'beyond'])('%s', (suite) => {
  test.for(readdirSync(`${CONFORMANCE}/${suite}`))('%s', async (name, { expect }) => {
    const { status, stdout } = await execute(`${CONFORMANCE}/run`, [
      '--verbose',
      AGENT,
      `${CONFORMANCE}/${suite}/${name}`,
    ]);
    expect(status, stdout).toBe(0);
  });
});
