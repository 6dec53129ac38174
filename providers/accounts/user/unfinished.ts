// Work on an account's files that follows a change to /etc/passwd. Were it not noted, the next run would find nothing to do.
import * as v from 'valibot';
import type { Host, SyncPlan } from '../../../src/sdk/index.ts';

const home = v.object({ uid: v.number(), home: v.string() });
/** `isReowned` once all that the agent may re-own has the new number. */
const renumbering = v.object({ from: v.number(), to: v.number(), isReowned: v.optional(v.boolean()) });
const WORK = { creation: home, move: home, removal: home, uid: renumbering, gid: renumbering };

type Work = keyof typeof WORK;
type Note<Kind extends Work> = v.InferOutput<(typeof WORK)[Kind]>;

const keyFor = (work: Work, name: string): string => `unfinished ${work} of ${name}`;

export function unfinished<Kind extends Work>(work: Kind, name: string, host: Host): Note<Kind> | undefined {
  const stored = host.recall(keyFor(work, name));
  return stored !== undefined && v.is(WORK[work], stored) ? (stored as Note<Kind>) : undefined;
}

/** Undefined once the work is done. */
export function* noteUnfinished<Kind extends Work>(
  work: Kind,
  name: string,
  value: Note<Kind> | undefined,
  host: Host,
): SyncPlan {
  const key = keyFor(work, name);
  if (value !== undefined || host.recall(key) !== undefined) yield { unreported: [{ kind: 'remember', key, value }] };
}

/** For an account that is gone. */
export function* forgetUnfinished(name: string, host: Host): SyncPlan {
  for (const work of ['creation', 'move', 'uid', 'gid'] as const) yield* noteUnfinished(work, name, undefined, host);
}
