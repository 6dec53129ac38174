import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { effectOf } from '../../../src/engine/effects.ts';
import { followLatestLine } from '../../../src/host/commands/latest-line.ts';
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
