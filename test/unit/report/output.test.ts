import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { effectOf } from '../../../src/engine/effects.ts';
import { namesSecretFile } from '../../../src/engine/private-sources.ts';
import { mayShowProgress } from '../../../src/host/commands/command.ts';
import { followLatestLine } from '../../../src/host/commands/latest-line.ts';
import { Fold } from '../../../src/report/fold.ts';
import { statusText } from '../../../src/report/status-line.ts';

test.for([
  [{ what: 'ensure', from: 'absent', to: 'link to /a' }, 'create'],
  [{ what: 'ensure', from: 'config-files', to: '1.2' }, 'create'],
  [{ what: 'ensure', from: '1.1', to: '1.2' }, 'modify'],
  [{ what: 'ensure', from: 'config-files', to: 'purged' }, 'remove'],
  [{ what: 'ensure', from: 'running', to: 'stopped' }, 'modify'],
  [{ what: 'ensure', detail: 'created' }, 'create'],
  [{ what: 'fstab', from: '/dev/a /a ext4', to: 'absent' }, 'remove'],
  [{ what: 'proxy', from: 'absent', to: 'http://a' }, 'modify'],
  [{ what: 'proxy', from: 'absent', to: 'http://a', isEntry: true }, 'create'],
  [{ what: 'line', path: '/a', detail: 'remove' }, 'remove'],
  [{ what: 'message', detail: 'remove the old disk' }, 'modify'],
])('the effect of %j', ([change, effect]) => {
  expect(effectOf(change, { provider: { parameters: { proxy: {} } } })).toBe(effect);
});

test.for([
  ['an unfinished line is kept back', ['one\ntwo hun', 'ter2\nthr'], ['one', 'two hunter2']],
  ['progress that overwrites itself', ['1%\r2%\r\n\n'], ['2%']],
  ['escapes', ['\x1b]0;title\x07\x1b[1;31mred\x1b(B\x1b[m\n\x1b[K\n'], ['red']],
  ['no part of an overlong line', ['x'.repeat(9000), 'y\n', 'z\n'], ['z']],
  ['a hash', ['a\n', 'root:$6$abcdefgh$aaaaaaaaaaaaaaaa:1::\n', 'b\n'], ['a', 'b']],
  ['a private key', ['a\n', '-----BEGIN RSA PRI', 'VATE KEY-----\nMIIE\n', 'AAAA\n'], ['a']],
  ['a key in a long chunk', [`-----BEGIN PRIVATE KEY-----\n${'AAAA\n'.repeat(3000)}`], []],
  ['named secrets', ['root password: x\n', 'API_KEY=x\n', '{"token": "x"}\n', 'the key is x\n', '--password x\n'], []],
  ['words that only look so', ['Unpacking libkeyutils1:amd64\n'], ['Unpacking libkeyutils1:amd64']],
])('the latest line: %s', ([, chunks, expected]) => {
  const [stream, told] = [new PassThrough(), []];
  followLatestLine(stream, (line) => told.push(line));
  for (const chunk of chunks) stream.emit('data', Buffer.from(chunk));
  expect(told).toEqual(expected);
});

test.for([
  [80, '[1/2] 1 min 5 s Package[postgresql]: Unpacking a\\x07 (15)'],
  [44, '[1/2] 1 min 5 s Package[pos...: Unpacking...'],
  [10, '[1/2] 1...'],
])('the progress line in %j columns', ([width, expected]) => {
  const status = { position: '[1/2]', subject: 'Package[postgresql]', seconds: 65, latest: 'Unpacking\ta\x07 (15)' };
  expect(statusText(status, width)).toBe(expected);
});

test.for([
  ['getent shadow root', false],
  ["cat '/root/.pgpass'|wc", false],
  ['cat <db.conf', false],
  ['make install', true],
])('whether %j shows its progress', ([text, expected]) => {
  const command = { argv: ['/bin/sh', '-c', text], cwd: '/srv', fromCatalog: true, showsProgress: true };
  const marked = { has: (path) => path === '/srv/db.conf' };
  expect(mayShowProgress(command) && !namesSecretFile(command, marked)).toBe(expected);
});

const edit = { what: 'content', effect: 'modify' };
const made = { what: 'ensure', effect: 'create', to: 'file' };
const gone = { what: 'ensure', effect: 'remove', from: 'file' };
const many = (event) => Array(41).fill(event);

test.for([
  ['rare kinds are listed', [made, ...many(edit), gone], false, 2],
  ['edits are listed for a review', [made, ...many(edit), gone], true, 43],
  ['new files and removals never are', [{ ...made, to: 'directory' }, ...many(made), ...many(gone)], true, 0],
])('in a large tree, %s', ([, events, listsEdits, expected]) => {
  const fold = new Fold(events[0], listsEdits);
  for (const event of events) fold.add(event);
  expect(fold.takeHeld().length).toBe(expected);
});
