// Where a declared key goes, and whether it can work there.
import { lineageOf, tidyPath } from '../../src/common/paths.ts';
import { Failure } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Entry } from '../../src/host/disk.ts';
import type { Host } from '../../src/host/host.ts';
import type { Change, Survey } from '../../src/provider/contract.ts';
import { formatMode } from '../file/mode.ts';
import { type KeyFile, pathsOf, soundMode } from './key-file.ts';
import { keyFileLists, settingFor, sshdLocations } from './locations.ts';
import { otherReaders, trustedPath } from './sharing.ts';

export function destinationOf(target: string | undefined, account: Account, survey: Survey): string {
  return (
    target ??
    survey.host.cached(`key destination of ${account.name}`, () => {
      const usual = tidyPath(`${account.home}/.ssh/authorized_keys`);
      const candidates = sshdLocations(account, survey).filter(({ glob }) => !glob);
      // A file that every connection uses is better than one that only some do.
      for (const group of [candidates.filter(({ conditional }) => !conditional), candidates]) {
        const chosen =
          group.find(({ path }) => path === usual) ??
          group.find(({ path, personal }) => personal || otherReaders([path], account, survey).length === 0);
        if (chosen) return chosen.path;
      }
      throw new Failure(`sshd reads no key file for ${account.name} alone, so there is nowhere to put the key`, {
        hint: "give it a 'target', or add a path with %u to AuthorizedKeysFile",
      });
    })
  );
}

/** The mode that the file should have, unless another resource sees to it. */
export function wantedMode(file: KeyFile, survey: Survey): number | undefined {
  const mayChange = !file.entry || !file.as || file.entry.uid === file.as.uid;
  return mayChange && !(file.entry && isManaged(file.real, survey)) ? soundMode(file) : undefined;
}

function isManaged(path: string, { catalog: { paths } }: Survey): boolean {
  return lineageOf(path).some((each) =>
    paths.at(each).some(({ kind, recursive }) => kind === 'entry' && (each === path || recursive)),
  );
}

/** Takes away others' write access to the file and to ~/.ssh, since StrictModes would refuse them. */
export function modeRepairs(file: KeyFile, survey: Survey): Change[] {
  const { real, entry, as, account, directories } = file;
  const repair = (path: string, from: number, to: number): Change[] =>
    from === to
      ? []
      : [
          {
            what: 'mode',
            path,
            from: formatMode(from),
            to: formatMode(to),
            actions: [{ kind: 'attributes', path, mode: to, as }],
          },
        ];
  const [parent] = directories;
  const ownsParent =
    parent?.entry?.uid === account.uid &&
    parent.path.endsWith('/.ssh') &&
    parent.entry.mode & 0o022 &&
    !isManaged(parent.path, survey);
  return [
    ...(ownsParent && parent.entry ? repair(parent.path, parent.entry.mode, parent.entry.mode & ~0o022) : []),
    ...(entry && entry.mode !== soundMode(file)
      ? repair(real, entry.mode, wantedMode(file, survey) ?? entry.mode)
      : []),
  ];
}

/** Why keys in this file let nobody in, or not always. */
export function obstaclesTo(file: KeyFile, survey: Survey): string[] {
  const { path, account } = file;
  const { host } = survey;
  const isThis = (other: string): boolean =>
    other === path || trustedPath(other, host.files) === trustedPath(path, host.files);
  const lists = keyFileLists(account, survey);
  const without = lists.filter(
    (list) => !list.some((each) => each.path === path) && !pathsOf(list, account, host).some(isThis),
  );
  if (without.length === lists.length)
    return [`sshd does not read ${path} for ${account.name}, so keys there do not work`];
  const obstacles = without.flatMap(([first]) =>
    first
      ? `connections that ${first.origin} applies to do not read ${path}, so ${account.name}'s keys do not work for them`
      : [],
  );
  const strict = settingFor(account, 'strictmodes', survey).some(
    ({ usual }) => usual?.words[0]?.toLowerCase() !== 'no',
  );
  const unsafe = strict ? unsafeEntry(file, host) : undefined;
  return unsafe ? [...obstacles, `sshd will ignore the keys in ${path} (StrictModes): ${unsafe}`] : obstacles;
}

/** sshd checks the file and each directory above it, up to the home. */
function unsafeEntry({ real, entry, directories, account }: KeyFile, { accounts }: Host): string | undefined {
  const home = tidyPath(account.home);
  // Debian's sshd allows a group whose only member is the user.
  const isPrivateGroup = ({ gid }: Entry): boolean =>
    gid === account.gid &&
    accounts.primaryMembers(gid).length <= 1 &&
    !accounts.localGroupById(gid)?.members.some((member) => member !== account.name);
  for (const { path, entry: each } of [{ path: real, entry }, ...directories]) {
    if (each && each.uid !== 0 && each.uid !== account.uid) return `${path} belongs to uid ${each.uid}`;
    if (each && (each.mode & 0o002 || (each.mode & 0o020 && !isPrivateGroup(each))))
      return `${path} is writable by others`;
    if (each && path !== real && !(each.mode & 0o011) && each.uid !== account.uid && account.uid !== 0)
      return `${account.name} cannot enter ${path}`;
    if (path === home) break;
  }
  return undefined;
}
