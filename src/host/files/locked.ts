// The attributes with which chattr makes the kernel refuse a change, even to root.
import { parentOf } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import { querySync } from '../commands/query.ts';

const ATTRIBUTES = { i: 'immutable', a: 'append-only' };

/** Which of an entry and its directory has such an attribute. Node cannot read them, so lsattr does. */
export function lockOn(path: string): { cause: string; hint: string } | undefined {
  for (const each of [path, parentOf(path)]) {
    const [flags] = unlessFailing(() => querySync(['lsattr', '-d', '--', each]))?.stdout.split(' ') ?? [];
    const [letter, name] = Object.entries(ATTRIBUTES).find(([letter]) => flags?.includes(letter)) ?? [];
    if (letter) return { cause: `${each} is ${name}`, hint: `chattr -${letter} on ${each} allows the change` };
  }
  return undefined;
}
