// What fstab has been given and the live mount has not. Once the line is written, neither table shows that.
import { Failure, type Host, isMapping, type LiveMount, type Unreported } from '../../src/sdk/index.ts';

/** The mount is not as declared yet, but its line is sound, and is written so that the next boot has it. */
export class NotYetInEffect extends Failure {}

export interface Pending {
  /** Gained or lost. */
  options?: string[];
  /** The line names another source now. */
  source?: boolean;
}

const keyFor = ({ target }: LiveMount): string => `pending on ${target}`;

function stampOfMount({ id, device }: LiveMount, { files }: Host): string {
  return `${files.readText('/proc/sys/kernel/random/boot_id')?.trim()} ${id} ${device}`;
}

export function recallPending(live: LiveMount, host: Host): Required<Pending> {
  const stored = host.recall(keyFor(live));
  const { options, source } = isMapping(stored) && stored.mount === stampOfMount(live, host) ? stored : ({} as Pending);
  return { options: Array.isArray(options) ? options.map(String) : [], source: source === true };
}

export function rememberPending(live: LiveMount, pending: Pending, host: Host): Unreported[] {
  const key = keyFor(live);
  const value = pending.source || pending.options?.length ? { mount: stampOfMount(live, host), ...pending } : undefined;
  return value || host.recall(key) !== undefined ? [{ unreported: [{ kind: 'remember', key, value }] }] : [];
}
