// What an undo needs to know of keys, so that it leaves a way in and brings back no revoked key.
import {
  bytesToText,
  type Change,
  isWithin,
  type Logins,
  type ReadContext,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { type KeyLine, parseAuthorizedKeys } from '../format/authorized-keys.ts';
import { SSH_DIRECTORY } from '../sshd/config.ts';
import { ARGUMENT_FILES } from '../sshd/daemons.ts';
import { type KeyFile, openKeyFile, sshdPaths } from '../sshd/key-file.ts';
import { sshdConfigs } from '../sshd/settings.ts';
import { hasForcedCommand, hasWayIn, workingLines } from '../verdict/way-in.ts';
import { describeLine, GROUP_PREFIX, writeActions } from './edits.ts';

/** The lines that a file has gained, each with the one that it replaces if only its options or its name were new. */
function additionsTo({ lines }: KeyFile, earlier: Buffer): Map<KeyLine, KeyLine | undefined> {
  const old = parseAuthorizedKeys(bytesToText(earlier));
  const lackedBy = (others: KeyLine[]): ((line: KeyLine) => boolean) => {
    const spellings = new Set(others.map(({ spelling }) => spelling));
    return ({ key, spelling }) => key !== undefined && !spellings.has(spelling);
  };
  const gone = new Map(
    old
      .filter(lackedBy(lines))
      .toReversed()
      .map((line) => [line.key?.id, line]),
  );
  return new Map(lines.filter(lackedBy(old)).map((line) => [line, gone.get(line.key?.id)]));
}

function takingOut(additions: Map<KeyLine, KeyLine | undefined>, file: KeyFile): Change[] {
  const kept = file.lines.flatMap((line) => (additions.has(line) ? (additions.get(line) ?? []) : line));
  const texts = kept.map(({ text }) => text);
  return [...additions].map(([line, old], index) => ({
    what: 'key',
    path: file.path,
    detail: old ? `put back the earlier line of ${describeLine(old)}` : `remove ${describeLine(line)}`,
    actions: index === 0 ? writeActions(file, texts) : [],
  }));
}

function withoutAdditions(
  group: string,
  earlier: ReadonlyMap<string, Buffer>,
  context: ReadContext,
): Map<string, Change[]> | undefined {
  const account = context.host.accounts.user(group.slice(GROUP_PREFIX.length));
  if (!account) return new Map();
  const edits = [...earlier].map(([path, content]) => {
    const file = openKeyFile(path, account, context.host);
    return { path, file, additions: additionsTo(file, content) };
  });
  const leaving = new Set(
    edits.flatMap(({ path, additions }) => [...additions].flatMap(([line, old]) => (old ? [] : path + line.spelling))),
  );
  const working = workingLines(account, context);
  const withShell = working.filter((placed) => !hasForcedCommand(placed));
  const ways = withShell.length > 0 ? withShell : working;
  if (ways.length > 0 && ways.every(({ file, line }) => leaving.has(file.real + line.spelling))) return undefined;
  return new Map(edits.map(({ path, file, additions }) => [path, takingOut(additions, file)]));
}

function decidingFiles(context: ReadContext): string[] {
  const { accounts, files } = context.host;
  const named = [
    ...sshdConfigs(context).flatMap((config) => config.files),
    ...accounts.localUsers().flatMap((account) => unlessFailing(() => sshdPaths(account, context)) ?? []),
  ];
  return named.flatMap((path) => [path, unlessFailing(() => files.resolve(path)) ?? path]);
}

export const logins: Logins = {
  hasWayIn,
  mayDecide: (path) => isWithin(path, SSH_DIRECTORY) || /\/\.ssh(\/|$)/.test(path) || ARGUMENT_FILES.has(path),
  decidingFiles,
  withoutAdditions,
};
