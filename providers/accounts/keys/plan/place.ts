// Putting declared keys in their file. Any number of keys costs one write a file.
import {
  type Account,
  type Change,
  endedLike,
  getOrCompute,
  groupBy,
  type PlanContext,
  REDACTED,
  type ReadContext,
  type SyncPlan,
} from '../../../../src/sdk/index.ts';
import { fingerprintOf } from '../../../shared/ssh/key-blob.ts';
import { destinationOf } from '../declared/destination.ts';
import { recallTargets, rememberTargets } from '../declared/history.ts';
import { type DeclaredKey, declaredLineIn, isAnothersKey, settledKeys } from '../declared/keys.ts';
import { contentOwner, isDeclaredLine } from '../declared/other-resources.ts';
import type { KeyLine } from '../format/authorized-keys.ts';
import { type KeyFile, openKeyFile } from '../sshd/key-file.ts';
import { requireKeyFileMounted } from '../sshd/mounted.ts';
import { describeLine, modeRepairs, revoking, wantedMode, writeActions } from './edits.ts';
import { labelRepairs } from './labels.ts';
import { requireSafeRotation } from './lockout.ts';
import { noteOldKeys } from './rotation.ts';

/** The line that a declared key replaces: one with the same key, or else one with its name, which is rotated. */
function lineFor(
  declared: DeclaredKey,
  file: KeyFile,
  taken: Map<number, string>,
  context: ReadContext,
): number | undefined {
  const free = (indexes: number[] = []): [number, KeyLine][] =>
    indexes.flatMap((index) => {
      const line = file.lines[index];
      return line && !taken.has(index) && !isDeclaredLine(line, file, context)
        ? [[index, line] as [number, KeyLine]]
        : [];
    });
  const sameKey = free(file.byId.get(declared.key?.id ?? ''));
  const found = sameKey.find(([, line]) => line.comment === declared.comment) ?? sameKey[0];
  return (found ??
    free(declared.comment ? file.byComment.get(declared.comment) : []).find(
      ([, line]) => !isAnothersKey(line, file, context),
    ))?.[0];
}

/** The old ones are quoted from the file, unless that is secret. */
function optionsOf({ options }: DeclaredKey, old: KeyLine | undefined, file: KeyFile, context: PlanContext): string {
  if (!old || old.options === options) return options;
  const from = old.options && context.isSecret(file.real, old.options) ? REDACTED : old.options;
  return `${from || 'none'} -> ${options || 'none'}`;
}

/** `keys` are sound, present and of one account. */
export function* placeKeys(keys: DeclaredKey[], account: Account, context: PlanContext): SyncPlan {
  const open = keys.filter((declared) => !settledKeys(context.host).has(declared));
  if (open.length === 0) return;
  for (const [path, group] of groupBy(open, ({ target }) => destinationOf(target, account, context))) {
    requireKeyFileMounted(path, context);
    const file = openKeyFile(path, account, context.host);
    if (contentOwner(file, context)) continue;
    yield* recordTargets(group, path, account, context);
    const replaced = new Map<number, string>();
    const added: string[] = [];
    let endsKey = false;
    const changes = group
      .filter((declared) => !declaredLineIn(declared, file))
      .map((declared): Change => {
        const index = lineFor(declared, file, replaced, context);
        const old = index === undefined ? undefined : file.lines[index];
        if (old) requireSafeRotation(declared, file, { line: old, file }, context);
        endsKey ||= old !== undefined && old.key?.id !== declared.key?.id;
        if (index !== undefined && old) replaced.set(index, endedLike(old.text, declared.spelling));
        else added.push(`${declared.spelling}\n`);
        const to = `${declared.key && fingerprintOf(declared.key)} ${declared.comment}`;
        const detail = old && old.options !== declared.options ? 'new options' : undefined;
        return {
          what: 'key',
          isEntry: true,
          path,
          from: old ? describeLine(old) : 'absent',
          to,
          detail,
          properties: { type: declared.key?.type, options: optionsOf(declared, old, file, context) },
          actions: [],
          resource: declared.resource,
        };
      });
    for (const declared of group) yield* noteOldKeys(declared, file, context);
    if (changes[0]) {
      const lines = [...file.lines.map(({ text }, index) => replaced.get(index) ?? text), ...added];
      const actions = writeActions(file, lines, wantedMode(file, context));
      changes[0].actions = endsKey ? revoking(actions) : actions;
      // The write is made in the name of the first key, which need not be the one with the secret.
      if (group.some(({ resource }) => resource.sensitive.length > 0)) changes[0].showDiff = false;
      yield changes;
    }
    const written = openKeyFile(path, account, context.host);
    for (const repair of [...modeRepairs(written, context), ...labelRepairs(written, context)])
      yield { ...repair, resource: group[0]?.resource };
    for (const declared of group) settledKeys(context.host).add(declared);
  }
}

/** Remembers the keys' custom target before the write, so that a killed run leaves no key beyond a later purge. */
function* recordTargets(keys: DeclaredKey[], path: string, { name }: Account, { host }: ReadContext): SyncPlan {
  const fingerprints = keys.flatMap(({ target, key }) => (target !== undefined && key ? fingerprintOf(key) : []));
  if (fingerprints.length === 0) return;
  const history = host.cached(`key history of ${name}`, () => recallTargets(name, host));
  const known = getOrCompute(history, path, () => new Set());
  const size = known.size;
  for (const fingerprint of fingerprints) known.add(fingerprint);
  if (known.size > size) yield rememberTargets(name, history);
}
