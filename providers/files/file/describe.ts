import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import {
  type DescribeContext,
  type Described,
  Failure,
  formatMode,
  groupName,
  MIB,
  ownerName,
} from '../../../src/sdk/index.ts';
import { applyMode, symbolicMode } from '../tree/mode.ts';

export function describeFile(name: string | undefined, { host, isSecret, omit }: DescribeContext): Described[] {
  if (name === undefined) throw new Failure('name the path to describe');
  const title = resolve(name);
  const path = host.files.locate(title);
  const entry = host.files.entry(path);
  if (!entry) return [{ title, parameters: { ensure: 'absent' } }];
  const { kind, uid, gid, mode, size } = entry;
  // Content that others may not read is probably secret, and this output ends up in terminals and tickets.
  const bytes =
    kind === 'file' && size <= MIB && mode & 0o004 && !isSecret(path) ? host.files.read({ file: path }) : undefined;
  if (kind === 'file' && !bytes) omit(`the content of ${title}`, size > MIB ? 'it is over 1 MiB' : 'it may be secret');
  const numeric = formatMode(mode);
  const parameters = {
    ensure: kind === 'special' ? 'present' : kind,
    owner: ownerName(uid, host),
    group: groupName(gid, host),
    ...(kind === 'link'
      ? { target: host.files.linkTarget(path) }
      : { mode: applyMode(numeric, mode, kind === 'directory') === mode ? numeric : symbolicMode(mode) }),
    ...(bytes && { content: isUtf8(bytes) ? bytes.toString() : bytes }),
  };
  return [{ title, parameters }];
}
