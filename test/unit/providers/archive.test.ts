import { expect, test } from 'vitest';
import { unpackerFor } from '../../../providers/archive/command.ts';
import type { Params } from '../../../providers/archive/schema.ts';

const STRIP = 'tar --strip-components=1';

test.each<[string, Params, string | undefined]>([
  ['a.tgz', {}, 'tar'],
  ['a.war', {}, 'unzip'],
  ['a.gz', {}, undefined],
  ['a.tgz', { extract_command: 'tar xfz %s --strip-components=1' }, STRIP],
  ['a', { extract_command: '/bin/tar -xzf "%s" --strip 1 -C /opt/a/' }, STRIP],
  ['a.tgz', { extract_flags: '--strip-components 1 -xf' }, STRIP],
  ['a.tgz', { extract_flags: { tar: '-x --no-same-owner -f' } }, 'tar --no-same-owner'],
  ['a.zip', { extract_command: 'unzip -oj %s -d /opt/a' }, 'unzip -j'],
  ['a.tgz', { extract_command: 'tar xf %s -C /etc' }, undefined],
  ['a.tgz', { extract_command: 'tar xPf %s' }, undefined],
  ['a.tgz', { extract_command: 'tar xf %s && make' }, undefined],
  ['a.tgz', { extract_command: 'tar xf %s one/member' }, undefined],
  ['a.zip', { extract_flags: '-n' }, undefined],
])('%s with %j is unpacked by %s', (name, params, expected) => {
  const unpacker = unpackerFor(`/tmp/${name}`, { extract_path: '/opt/a', ...params });
  expect(unpacker && [unpacker.program, ...unpacker.flags].join(' ')).toBe(expected);
});
