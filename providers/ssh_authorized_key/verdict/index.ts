// The one question: will sshd let this key into this account? Warnings, purges and `agent keys` all ask it here.
import type { Account } from '../../../src/host/account-files.ts';
import type { Survey } from '../../../src/provider/contract.ts';
import type { KeyLine } from '../authorized-keys.ts';
import { copiesIn, type KeyFile, tryKeyFile } from '../key-file.ts';
import { parseKeyOptions } from '../key-options.ts';
import { sshdLocations } from '../locations.ts';
import { isSpokenFor } from '../other-resources.ts';
import { accountObstacles } from './account.ts';
import { fileObstacles, pathsReadAt } from './file.ts';
import { keyObstacles } from './key.ts';
import type { Obstacle } from './obstacle.ts';

/** A line, and the file that it is in. */
export interface Placed {
  line: KeyLine;
  file: KeyFile;
}

/** Empty if sshd lets the key in by this very line. Lines in `without` are taken to be gone. */
export function obstaclesTo(placed: Placed, account: Account, survey: Survey, without?: Set<KeyLine>): Obstacle[] {
  const ofFile = fileObstacles(placed.file, account, survey);
  return [
    ...keyObstacles(placed.line, account, survey),
    ...ofFile,
    ...accountObstacles(account, survey),
    ...(isRefused(ofFile) ? [] : otherCopies(placed, account, survey, without)),
  ];
}

export function isRefused(obstacles: Obstacle[]): boolean {
  return obstacles.some(({ effect }) => effect === 'refused');
}

/** Whether a good key in this file would get into the account. */
export function opensAccount(file: KeyFile, account: Account, survey: Survey): boolean {
  return accountObstacles(account, survey).length === 0 && !isRefused(fileObstacles(file, account, survey));
}

/** The account's files that sshd uses, in its order. */
export function filesInUse(account: Account, survey: Survey): KeyFile[] {
  const { host } = survey;
  return host.cached(`key files in use for ${account.name}`, () =>
    sshdLocations(account, survey)
      .flatMap((location) => pathsReadAt(location, account, host))
      .flatMap((path) => tryKeyFile(path, account, host) ?? [])
      .filter((file, index, all) => file.entry && all.findIndex(({ real }) => real === file.real) === index)
      .filter((file) => !isRefused(fileObstacles(file, account, survey))),
  );
}

/** sshd takes the first line that has the key and whose `from` and `expiry-time` hold, in whichever file. */
function otherCopies({ line, file }: Placed, account: Account, survey: Survey, without?: Set<KeyLine>): Obstacle[] {
  const copies = filesInUse(account, survey).flatMap((each) =>
    copiesIn(each, line.key?.id).map((copy): Placed => ({ line: copy, file: each })),
  );
  if (copies.length < 2) return [];
  const has = ({ options }: KeyLine, name: string): boolean => parseKeyOptions(options).values.has(name);
  const own = copies.findIndex((copy) => copy.file.real === file.real && copy.line.spelling === line.spelling);
  for (const [index, copy] of copies.entries()) {
    if (index === own && !has(line, 'from') && !has(line, 'expiry-time')) break;
    if (copy.line.options === line.options || without?.has(copy.line)) continue;
    if (has(copy.line, 'cert-authority') !== has(line, 'cert-authority')) continue;
    if (isRefused(keyObstacles(copy.line, account, survey))) continue;
    const where = `${copy.file.path}:${copy.file.lines.indexOf(copy.line) + 1} has this key with other options`;
    if (index < own && !has(copy.line, 'from'))
      return [{ reason: `${where}, and sshd uses that line`, about: 'copy', effect: 'overridden' }];
    // Several declared lines for one key, each for its own addresses, are meant to be.
    if (!isSpokenFor(copy.line, copy.file, survey))
      return [{ reason: `${where}, and sshd may use that line`, about: 'copy', effect: 'doubtful' }];
  }
  return [];
}
