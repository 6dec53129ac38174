import { spawnSync } from 'node:child_process';
import type { Reply, Request } from '../../common/age-messages.ts';
import { Failure, reasonOf } from '../../common/problem.ts';
import { ownNode } from '../own-process.ts';

/** Where the build puts child.ts. */
const CHILD_SCRIPT = './lib/decrypt.js';
const DECRYPT_SECONDS = 60;

/** Keys and text pass only through pipes. */
export function askToDecrypt(request: Request): Reply {
  const [node, ...flags] = ownNode();
  const { error, status, signal, stdout } = spawnSync(
    node,
    [...flags, '--preserve-symlinks-main', require.resolve(CHILD_SCRIPT)],
    {
      input: JSON.stringify(request),
      stdio: ['pipe', 'pipe', 'ignore'],
      encoding: 'utf8',
      // The reply is shorter than the request.
      maxBuffer: Number.POSITIVE_INFINITY,
      timeout: DECRYPT_SECONDS * 1000,
      killSignal: 'SIGKILL',
      // Loading certificates would slow the child's start.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    },
  );
  if (status === 0) return JSON.parse(stdout);
  throw new Failure(`the process that decrypts it failed: ${error ? reasonOf(error) : (signal ?? `exit ${status}`)}`);
}
