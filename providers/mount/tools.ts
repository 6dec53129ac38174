// What mounting, remounting and unmounting have in common.
import { Failure } from '../../src/common/problem.ts';
import type { Command } from '../../src/host/command.ts';
import type { Host } from '../../src/host/host.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import { redactOptions, redactSource } from './secrets.ts';

/** The mount is not as declared yet, but its line is sound, and is written so that the next boot has it. */
export class Unfinished extends Failure {}

export function tool(argv: string[], { probeSeconds }: Host): Command {
  const shown = argv.map((word, index) => (argv[index - 1] === '--options' ? redactOptions(word) : redactSource(word)));
  return { argv, label: shown.join(' '), timeoutSeconds: Math.max(10, probeSeconds * 3) };
}

/** An automounter's trigger is systemd's or autofs's to manage. */
export function filesystemAt(path: string, host: Host): LiveMount | undefined {
  const live = host.mounts.at(path);
  return live?.type === 'autofs' ? undefined : live;
}

export function depthAt(path: string, host: Host): number {
  return host.mounts.stackAt(path)?.length ?? 0;
}
