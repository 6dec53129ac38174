import { expect, test } from 'vitest';
import { dotted, isSameValue, pathOfKey } from '../../../providers/records/sysctl/keys.ts';

test.for([
  ['vm.swappiness', '/proc/sys/vm/swappiness'],
  ['/vm/swappiness', '/proc/sys/vm/swappiness'],
  ['net.ipv4.conf.eth0/7.rp_filter', '/proc/sys/net/ipv4/conf/eth0.7/rp_filter'],
  ['net/ipv4/conf/eth0.7/rp_filter', '/proc/sys/net/ipv4/conf/eth0.7/rp_filter'],
] as const)('the key %s is at %s', ([key, path]) => {
  expect(pathOfKey(dotted(key))).toBe(path);
});

test.for([
  ['1\t2\t3', ' 1  2 3', true],
  ['16', '0x10', true],
  ['1 2', '12', false],
  ['core-0x10', 'core-16', false],
] as const)('%j and %j are one value: %s', ([first, second, isSame]) => {
  expect(isSameValue(first, second)).toBe(isSame);
});
