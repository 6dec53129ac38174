// What a command did whose outcome is not in the journal, worked out from the host as it is now.
import { Failure, type PlanContext } from '../../src/sdk/index.ts';
import type { Backend, Inventory } from './backend.ts';
import { type Difference, differences, fingerprintOf, type Mark, type PackageRecord } from './undo-record.ts';

const PAUSE_MS = 200;
const MOST_PAUSES = 1500;
/** dnf 4 is a script, so its name follows Python's. */
const MANAGER = /^(\S*python\S* (-\S+ )*)?(\S*\/)?(apt-get|dpkg|dnf[-\d]*|rpm) /;
const KILLED = 'the run was killed while it changed packages';

/** Killing the agent does not kill the package manager. */
async function awaitPackageManager({ host }: PlanContext): Promise<void> {
  const isOne = (argv: string[]): boolean => MANAGER.test(argv.join(' '));
  for (
    let pauses = 0;
    host.processes().some(({ uid, argv, program }) => uid === 0 && isOne(argv) && program());
    pauses++
  ) {
    if (pauses === MOST_PAUSES)
      throw new Failure(`${KILLED}, and a package manager is still running`, { hint: 'undo again once it has ended' });
    await host.pause(PAUSE_MS);
  }
}

/** A mark is only ever set where it is missing, or cleared where it is set. */
export function inferMarks(record: PackageRecord, mark: Mark): Difference[] {
  return Object.entries(record.before).map(([key, before]) => ({
    key,
    before,
    after: { ...before, [mark]: !before[mark] || undefined },
  }));
}

/** New dependencies count as the command's only if nothing else has changed, which could be another's work. */
export async function inferOutcome(
  record: PackageRecord,
  backend: Backend,
  inventory: () => Inventory,
  context: PlanContext,
): Promise<Difference[]> {
  await awaitPackageManager(context);
  const now = inventory();
  const before = new Map(Object.entries(record.before));
  const keyPart = (fingerprint: string): string => fingerprint.slice(0, 5);
  const unmatched = new Map((record.present?.match(/.{8}/g) ?? []).map((each) => [keyPart(each), each]));
  for (const [key, entry] of before) unmatched.delete(keyPart(fingerprintOf(key, entry)));
  const added: string[] = [];
  const changed: string[] = [];
  for (const [key, entry] of now) {
    if (before.has(key)) continue;
    const fingerprint = fingerprintOf(key, entry);
    const earlier = unmatched.get(keyPart(fingerprint));
    unmatched.delete(keyPart(fingerprint));
    if (earlier !== fingerprint) (earlier === undefined ? added : changed).push(key);
  }
  const asked = new Set(record.names.flatMap((name) => backend.keysOf(name, context)));
  const others = added.filter((key) => !asked.has(key));
  const dependencies = others.filter((key) => now.get(key)?.auto);
  const isCertain = changed.length === 0 && dependencies.length === others.length;
  const doubtful = isCertain ? [] : [...changed, ...dependencies];
  const hint = "the package manager's log may tell";
  if (doubtful.length > 0)
    context.notDone(
      `${KILLED}, so these are left alone, though it may have installed or upgraded them: ${doubtful.join(', ')}`,
      hint,
    );
  if (unmatched.size > 0)
    context.notDone(
      `${KILLED}, and it may have removed ${unmatched.size} more than it declared, which stay removed`,
      hint,
    );
  return differences(before, now, [...before.keys(), ...added.filter((key) => isCertain || asked.has(key))]);
}
