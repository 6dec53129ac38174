// Builders for the commonest actions.

import { textToBytes } from '../common/bytes.ts';
import { parentOf } from '../common/paths.ts';
import { Missing } from '../common/problem.ts';
import type { Attributes, Effect, RunCommand, WriteFile } from '../host/actions.ts';
import type { Command } from '../host/commands/command.ts';
import type { Host } from '../host/host.ts';

export function run(command: Command, effects: Effect[] = []): RunCommand {
  return { kind: 'run', command, effects };
}

/** Replaces the text of the file at `path`, or of the one that it links to, unless it has changed since `readText`. */
export function rewrite(path: string, text: string | Buffer, host: Host, attributes: Attributes = {}): WriteFile {
  const real = host.files.resolve(path);
  requireDirectory(parentOf(real), host);
  const content = typeof text === 'string' ? textToBytes(text) : text;
  return { kind: 'write', path: real, content, basis: host.files.basisOf(real), ...attributes };
}

export function requireDirectory(path: string, host: Host): void {
  if (host.cachedEntry(path)?.kind === 'directory') return;
  throw new Missing(`the directory ${path} does not exist`, { hint: 'declare it, or what creates it, first' });
}
