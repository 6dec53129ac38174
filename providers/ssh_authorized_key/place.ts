// Putting declared keys in their file, and revoking absent ones. Any number of keys costs one write a file.
import { groupBy, remembered, unique } from '../../src/common/collections.ts';
import { endedLike } from '../../src/common/lines.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Change, PlanContext, Steps, Survey } from '../../src/provider/contract.ts';
import type { KeyLine } from './authorized-keys.ts';
import { type DeclaredKey, declaredKeys } from './declared.ts';
import { destinationOf, modeRepairs, wantedMode } from './destination.ts';
import { recallTargets, rememberTargets } from './history.ts';
import { fingerprintOf } from './key-blob.ts';
import { type KeyFile, openKeyFile, pathsOf, writeActions } from './key-file.ts';
import { sshdLocations } from './locations.ts';
import { contentOwner, namesOf, otherReaders } from './sharing.ts';

const LONGEST_COMMENT = 200;

function describeLine({ key, comment }: KeyLine): string {
  return key
    ? `${fingerprintOf(key)} ${comment.slice(0, LONGEST_COMMENT) || '(no comment)'}`
    : 'a line that holds no key';
}

/** Whether a line in the file lets this key in exactly as declared. */
export function isInPlace({ key, spelling }: DeclaredKey, file: KeyFile): boolean {
  return key !== undefined && (file.byId.get(key.id) ?? []).some((index) => file.lines[index]?.spelling === spelling);
}

/** Those of `keys` that may have been put in this file. */
function belongingIn(file: KeyFile, keys: DeclaredKey[] = []): DeclaredKey[] {
  return keys.filter(({ user, target }) => user === file.account.name || target === file.path);
}

/** Whether some resource declares exactly this line, so that no other may take or remove it. */
export function isSpokenFor(line: KeyLine, file: KeyFile, { catalog }: Survey): boolean {
  return belongingIn(file, declaredKeys(catalog).bySpelling.get(line.spelling)).length > 0;
}

/** The line with the same key; else the one with its name, which is rotated. */
function lineFor(declared: DeclaredKey, file: KeyFile, taken: Map<number, string>, survey: Survey): number | undefined {
  const free = (indexes: number[] = []): [number, KeyLine][] =>
    indexes.flatMap((index) => {
      const line = file.lines[index];
      return line && !taken.has(index) && !isSpokenFor(line, file, survey) ? [[index, line] as [number, KeyLine]] : [];
    });
  const sameKey = free(file.byId.get(declared.key?.id ?? ''));
  const isAnothersKey = ({ key }: KeyLine): boolean =>
    belongingIn(file, declaredKeys(survey.catalog).byId.get(key?.id ?? '')).length > 0;
  const found = sameKey.find(([, line]) => line.comment === declared.comment) ?? sameKey[0];
  return (found ??
    free(declared.comment ? file.byComment.get(declared.comment) : []).find(([, line]) => !isAnothersKey(line)))?.[0];
}

/** `keys` are sound, present and of one account. */
export function* placeKeys(keys: DeclaredKey[], account: Account, context: PlanContext): Steps {
  // A key is looked at with its account's others, on its own turn and before a purge. Once will do while nothing changes.
  const settled = (): Set<DeclaredKey> => context.host.cached('settled keys', () => new Set());
  const open = keys.filter((declared) => !settled().has(declared));
  if (open.length === 0) return;
  for (const [path, group] of groupBy(open, ({ target }) => destinationOf(target, account, context))) {
    const file = openKeyFile(path, account, context.host);
    if (contentOwner(file, context)) continue;
    yield* recordTargets(group, path, account, context);
    const replaced = new Map<number, string>();
    const added: string[] = [];
    const changes = group
      .filter((declared) => !isInPlace(declared, file))
      .map((declared): Change => {
        const index = lineFor(declared, file, replaced, context);
        const old = index === undefined ? undefined : file.lines[index];
        if (index !== undefined && old) replaced.set(index, endedLike(old.text, declared.spelling));
        else added.push(`${declared.spelling}\n`);
        const to = `${declared.key && fingerprintOf(declared.key)} ${declared.comment}`;
        const detail = old && old.options !== declared.options ? 'new options' : undefined;
        return {
          what: 'key',
          path,
          from: old ? describeLine(old) : 'absent',
          to,
          detail,
          actions: [],
          resource: declared.resource,
        };
      });
    if (changes[0]) {
      const lines = [...file.lines.map(({ text }, index) => replaced.get(index) ?? text), ...added];
      changes[0].actions = writeActions(file, lines, wantedMode(file, context));
      yield changes;
    }
    for (const repair of modeRepairs(openKeyFile(path, account, context.host), context))
      yield { ...repair, resource: group[0]?.resource };
    for (const declared of group) settled().add(declared);
  }
}

/** Before the write, so that no kill can leave a key that nothing remembers. */
function* recordTargets(keys: DeclaredKey[], path: string, { name }: Account, { host }: Survey): Steps {
  const fingerprints = keys.flatMap(({ target, key }) => (target !== undefined && key ? fingerprintOf(key) : []));
  if (fingerprints.length === 0) return;
  const history = host.cached(`key history of ${name}`, () => recallTargets(name, host));
  const known = remembered(history, path, () => new Set());
  const size = known.size;
  for (const fingerprint of fingerprints) known.add(fingerprint);
  if (known.size > size) yield rememberTargets(name, history);
}

/** Removes the given lines in one write, and reports each key. */
export function removalOf(file: KeyFile, doomed: Set<KeyLine>, what: string): Change[] {
  const junk = [...doomed].filter(({ key }) => !key).length;
  const details = [
    ...[...doomed].filter(({ key }) => key).map(describeLine),
    ...(junk > 0 ? [`${junk} unreadable line(s)`] : []),
  ];
  const kept = file.lines.filter((line) => !doomed.has(line)).map(({ text }) => text);
  return details.map((detail, index) => ({
    what,
    path: file.path,
    detail: `remove ${detail}`,
    actions: index === 0 ? writeActions(file, kept) : [],
  }));
}

/** Takes every copy of a key out of all the files that could let it in. One bad file does not spare the others. */
export function* revokeKey(declared: DeclaredKey, account: Account, context: PlanContext): Steps {
  const { host } = context;
  const { target, key, comment } = declared;
  const chosen = [...(target === undefined ? [] : [target]), ...recallTargets(account.name, host).keys()];
  const open = (path: string): KeyFile[] => {
    try {
      return [openKeyFile(path, account, host)];
    } catch (error) {
      context.fail(error);
      return [];
    }
  };
  const files = unique([...chosen, ...pathsOf(sshdLocations(account, context), account, host)]).flatMap(open);
  const linesAt = (file: KeyFile, indexes: number[] = []): KeyLine[] =>
    indexes.flatMap((index) => file.lines[index] ?? []).filter((line) => !isSpokenFor(line, file, context));
  const named = files.flatMap((file) => linesAt(file, comment ? file.byComment.get(comment) : []));
  const ids = unique([key?.id, ...named.map((line) => line.key?.id)]);

  for (const file of files
    .flatMap(({ path }) => open(path))
    .filter((each, index, all) => all.findIndex(({ real }) => real === each.real) === index)) {
    const doomed = new Set(ids.flatMap((id) => linesAt(file, file.byId.get(id ?? ''))));
    if (doomed.size === 0) continue;
    const owner = contentOwner(file, context);
    const others = chosen.includes(file.path) ? [] : otherReaders([file.path, file.real], account, context);
    if (owner) context.warn(`the key stays in ${file.path}, because ${owner.ref} sets that file's content`);
    else if (others.length > 0)
      context.warn(
        `the key stays in ${file.path}, because sshd also reads that file for ${namesOf(others)}`,
        "name the file as 'target' to remove it there",
      );
    else yield removalOf(file, doomed, 'key');
  }
}
