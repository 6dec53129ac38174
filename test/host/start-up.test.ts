import { expect, test } from 'vitest';
import { onScratchHost } from '../support/scratch.ts';

const SPY = `const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      console.log('loaded from', this.cachedDataRejected === false ? 'bytecode' : 'source');
      console.log('part', options.filename.split('#')[1]);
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
    NODE_OPTIONS='--require ./spy.cjs' $TOOL apply site.json | grep ^loaded | uniq`,
    { 'spy.cjs': SPY, 'site.json': SITE },
  );
  expect(output).toBe('loaded from bytecode\n');
});

test('an unchanged run over files loads no other type, and no feature that it does not use', async () => {
  const output = await onScratchHost(
    `$TOOL apply site.json >/dev/null
    NODE_OPTIONS='--require ./spy.cjs' $TOOL apply site.json | grep ^part`,
    { 'spy.cjs': SPY, 'site.json': SITE },
  );
  expect(output).toContain('part core\n');
  expect(output).not.toMatch(/part (providers|src\/catalog\/written|src\/features\/(pull|undo|watch)|js-yaml)/);
});

test('Liquid is loaded for a filter, and not for a plain variable', async () => {
  const catalog = (title) => JSON.stringify({ variables: { word: 'hi' }, resources: [{ type: 'notify', title }] });
  const output = await onScratchHost(
    `for name in plain filtered; do NODE_OPTIONS='--require ./spy.cjs' $TOOL validate $name.json | grep -c '^part liquidjs'; done; true`,
    { 'spy.cjs': SPY, 'plain.json': catalog(`\${{ word }}`), 'filtered.json': catalog(`\${{ word | upcase }}`) },
  );
  expect(output).toBe('0\n1\n');
});

test('a run that empties the files of the agent goes on to load its own version', async () => {
  const resources = [
    { type: 'exec', title: '/usr/bin/truncate -s 0 /run/dist/main.js /run/dist/main.bytecode', parameters: {} },
    { type: 'file', title: '/srv/a', parameters: { content: 'a', notify: 'Exec[/bin/cp /srv/a /srv/b]' } },
    { type: 'exec', title: '/bin/cp /srv/a /srv/b', parameters: { refreshonly: true } },
  ];
  const output = await onScratchHost(
    `cp -a "$ROOT/dist" /run/dist; node /run/dist/agent.js apply site.json >/dev/null; echo "exit $?"; cat /srv/b`,
    { 'site.json': JSON.stringify({ resources }) },
  );
  expect(output).toBe('exit 0\na');
});

test('a main.js that is cut short is refused before anything is done', async () => {
  const output = await onScratchHost(
    `cp -a "$ROOT/dist" /run/dist; truncate -s -1000 /run/dist/main.js
    node /run/dist/agent.js apply site.json 2>&1; echo "exit $?"; ls /srv`,
    { 'site.json': SITE },
  );
  expect(output).toBe('Error: /run/dist/main.js is cut short; install the agent again\nexit 1\n');
});
