import { type Command, type Host, redactSource } from '../../src/sdk/index.ts';
import { redactOptions, secretsInOptions, secretsInSource } from '../shared/mounts/secrets.ts';

/** mount(8) or umount(8), with a deadline, and named without its passwords. */
export function tool(argv: string[], { probeSeconds }: Host): Command {
  const isOptions = (index: number): boolean => argv[index - 1] === '--options';
  return {
    argv,
    label: argv.map((word, index) => (isOptions(index) ? redactOptions(word) : redactSource(word))).join(' '),
    secrets: argv.flatMap((word, index) => (isOptions(index) ? secretsInOptions(word) : secretsInSource(word))),
    timeoutSeconds: Math.max(10, probeSeconds * 3),
  };
}
