import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { compilePart, splitParts } from '../../src/cli/bytecode.ts';
import { requireLinking } from '../../src/cli/linker.ts';
import { onScratchHost, ROOT } from '../support/scratch.ts';

const sources = splitParts(readFileSync(`${ROOT}/dist/main.js`));

// Parts that use each other while they load would work in one order and fail in the other.
test.each([...sources.keys()])('the part %s can be the first to load', (first) => {
  const loaded = [];
  const link = requireLinking(
    (name) => {
      const parts = {};
      compilePart(sources.get(name), name).runInThisContext()(parts);
      loaded.push(name);
      return parts[name];
    },
    createRequire(`${ROOT}/dist/agent.js`),
  );
  expect(link(`part:${first}:no-such-module`).anything).toBeUndefined();
  expect(loaded[0]).toBe(first);
});

const SPY = `const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      console.log('loaded', options.filename.split('#')[1], this.cachedDataRejected === false ? 'from bytecode' : 'from source');
    }
  };`;

const compiled = (...resources) => JSON.stringify({ name: 'node', catalog_format: 2, resources, edges: [] });

test('a run loads only the parts that its catalog needs, all from bytecode', async () => {
  const file = { type: 'File', title: '/srv/a', parameters: { content: 'a', owner: 'root', mode: '0644' } };
  const output = await onScratchHost(
    `for name in files hosts; do
      $TOOL apply $name.json >/dev/null
      echo $name; NODE_OPTIONS='--require ./spy.cjs' $TOOL apply $name.json | grep ^loaded
    done`,
    {
      'spy.cjs': SPY,
      'files.json': compiled(file),
      'hosts.json': compiled(file, { type: 'Host', title: 'db', parameters: { ip: '192.0.2.1' } }),
    },
  );
  expect(output).toBe(
    'files\nloaded core from bytecode\nhosts\nloaded core from bytecode\nloaded host from bytecode\n',
  );
});

test('a main.js that is cut short is refused before anything is done', async () => {
  const output = await onScratchHost(
    `cp -a "$ROOT/dist" /run/dist; sed -i '/^.. part: execa/,$d' /run/dist/main.js
    node /run/dist/agent.js apply site.json 2>&1; echo "exit $?"; ls /srv`,
    { 'site.json': compiled({ type: 'File', title: '/srv/a', parameters: { content: 'a' } }) },
  );
  expect(output).toBe('Error: /run/dist/main.js is cut short; install the agent again\nexit 1\n');
});
