// The one question: will sshd let this key into this account? Keys, purges and `agent keys` all ask it here.

import type { Account, ReadContext } from '../../../../src/sdk/index.ts';
import { isDeclaredLine } from '../declared/other-resources.ts';
import type { KeyLine, Line } from '../format/authorized-keys.ts';
import { parseKeyOptions } from '../format/key-options.ts';
import { distinctFiles, type KeyFile, type Placed, tryKeyFile } from '../sshd/key-file.ts';
import { sshdLocations } from '../sshd/locations.ts';
import { accountObstacles } from './account.ts';
import { fileObstacles, pathsReadAt } from './file.ts';
import { keyObstacles } from './key.ts';
import type { Obstacle } from './obstacle.ts';

function lineObstacles(line: Line, file: KeyFile, account: Account, context: ReadContext): Obstacle[] {
  return [
    ...keyObstacles(line, account, context),
    ...fileObstacles(file, account, context),
    ...accountObstacles(account, context),
  ];
}

/** Empty if sshd lets the key in by this very line. */
export function obstaclesTo({ line, file }: Placed, account: Account, context: ReadContext): Obstacle[] {
  const obstacles = lineObstacles(line, file, account, context);
  return isRefused(fileObstacles(file, account, context))
    ? obstacles
    : [...obstacles, ...otherCopies(line, account, context)];
}

/** Why sshd is certain to refuse such a line in this file, whether or not it is there yet. */
export function refusalOf(line: Line, file: KeyFile, account: Account, context: ReadContext): string | undefined {
  return lineObstacles(line, file, account, context).find(({ effect }) => effect === 'refused')?.reason;
}

export function isRefused(obstacles: Obstacle[]): boolean {
  return obstacles.some(({ effect }) => effect === 'refused');
}

/** Whether a good key in this file would get into the account. */
export function opensAccount(file: KeyFile, account: Account, context: ReadContext): boolean {
  return !keepsOut([...accountObstacles(account, context), ...fileObstacles(file, account, context)]);
}

/** Whether this line may let someone into the account. */
export function letsIn({ line, file }: Placed, account: Account, context: ReadContext): boolean {
  return !keepsOut(lineObstacles(line, file, account, context));
}

function keepsOut(obstacles: Obstacle[]): boolean {
  return obstacles.some(({ effect }) => effect === 'refused' || effect === 'barred');
}

/** The account's files that sshd uses, in its order. */
export function filesInUse(account: Account, context: ReadContext): KeyFile[] {
  const { host } = context;
  return host.cached(`key files in use for ${account.name}`, () =>
    distinctFiles(
      sshdLocations(account, context)
        .flatMap((location) => pathsReadAt(location, account, host))
        .flatMap((path) => tryKeyFile(path, account, host) ?? tryKeyFile(path, account, host, true) ?? []),
    ).filter((file) => file.entry && !isRefused(fileObstacles(file, account, context))),
  );
}

function hasKeyOption({ options }: KeyLine, name: string): boolean {
  return parseKeyOptions(options).values.has(name);
}

type Copy = Placed & { rank: number; lineNumber: number };

/** By their options, the first usable lines that have this line's key in the same role, in sshd's order. */
function copiesOf(line: KeyLine, account: Account, context: ReadContext): Map<string, Copy> {
  const isAuthority = hasKeyOption(line, 'cert-authority');
  return context.host.cached(`copies for ${account.name} of ${line.key?.id} ${isAuthority}`, () => {
    const copies = new Map<string, Copy>();
    for (const file of filesInUse(account, context)) {
      for (const index of file.byId.get(line.key?.id ?? '') ?? []) {
        const copy = file.lines[index];
        if (!copy || copies.has(copy.options) || hasKeyOption(copy, 'cert-authority') !== isAuthority) continue;
        if (!isRefused(keyObstacles(copy, account, context)))
          copies.set(copy.options, { line: copy, file, rank: copies.size, lineNumber: index + 1 });
      }
    }
    return copies;
  });
}

/** sshd takes the first line that has the key and whose `from` and `expiry-time` hold, in whichever file. */
function otherCopies(line: KeyLine, account: Account, context: ReadContext): Obstacle[] {
  // Nearly every key is there once, and need not be judged a second time.
  const count = filesInUse(account, context).reduce(
    (sum, { byId }) => sum + (byId.get(line.key?.id ?? '')?.length ?? 0),
    0,
  );
  if (count < 2) return [];
  const copies = copiesOf(line, account, context);
  const own = copies.get(line.options)?.rank ?? -1;
  const hint = "remove that line, or have 'purge_ssh_keys' do so";
  for (const copy of copies.values()) {
    if (copy.rank === own && !hasKeyOption(line, 'from') && !hasKeyOption(line, 'expiry-time')) break;
    if (copy.rank === own) continue;
    const where = `${copy.file.path}:${copy.lineNumber} has this key with other options`;
    if (copy.rank < own && !hasKeyOption(copy.line, 'from'))
      return [{ reason: `${where}, and sshd uses that line`, hint, about: 'copy', effect: 'overridden' }];
    // Several declared lines for one key, each for its own addresses, are meant to be.
    if (!isDeclaredLine(copy.line, copy.file, context))
      return [{ reason: `${where}, and sshd may use that line`, hint, about: 'copy', effect: 'doubtful' }];
  }
  return [];
}
