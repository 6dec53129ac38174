import { expect, test } from 'vitest';
import { onScratchHost } from '../support/scratch.ts';

const SPY = `const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      console.log('loaded from', this.cachedDataRejected === false ? 'bytecode' : 'source');
    }
  };
  const { compileFunction } = vm;
  vm.compileFunction = (source, names, options) => {
    console.log('loaded', options.filename);
    return compileFunction(source, names, options);
  };
  const Module = require('node:module');
  const { require: ordinary } = Module.prototype;
  Module.prototype.require = function (id) {
    if (/^(node:)?(child_process|crypto|https?|net|tls|zlib)$/.test(id)) console.log('loaded', id);
    return ordinary.call(this, id);
  };`;

const file = { type: 'File', title: '/srv/a', parameters: { content: 'a', owner: 'root', mode: '0644' } };
const SITE = JSON.stringify({ name: 'node', catalog_format: 2, resources: [file], edges: [] });

test('an unchanged run over files starts from bytecode, and loads no library and no slow module of Node', async () => {
  const output = await onScratchHost(
    `$TOOL apply site.json >/dev/null
    NODE_OPTIONS='--require ./spy.cjs' $TOOL apply site.json | grep ^loaded`,
    { 'spy.cjs': SPY, 'site.json': SITE },
  );
  expect(output).toBe('loaded from bytecode\n');
});

test('a main.js that is cut short is refused before anything is done', async () => {
  const output = await onScratchHost(
    `cp -a "$ROOT/dist" /run/dist; truncate -s -1000 /run/dist/main.js
    node /run/dist/agent.js apply site.json 2>&1; echo "exit $?"; ls /srv`,
    { 'site.json': SITE },
  );
  expect(output).toBe('Error: /run/dist/main.js is cut short; install the agent again\nexit 1\n');
});
