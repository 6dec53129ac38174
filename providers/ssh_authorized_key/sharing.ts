// Who else has a say in a key file.
import { append } from '../../src/common/collections.ts';
import { childOf, componentsOf, parentOf } from '../../src/common/paths.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Files } from '../../src/host/files.ts';
import type { Resource, Survey } from '../../src/provider/contract.ts';
import type { KeyFile } from './key-file.ts';
import { sshdConfigs, sshdLocations } from './locations.ts';

const MOST_LINKS = 40;

/** Stands for the accounts of a directory service, which cannot be listed. */
const STRANGER: Account = {
  name: '(directory accounts)',
  uid: 2 ** 31,
  gid: 2 ** 31,
  comment: '',
  home: '/(directory)',
  shell: '',
  local: true,
};

/** Follows only root's links. By a link of their own, users could otherwise make another's file look shared, and so spare it. */
export function trustedPath(path: string, files: Files): string {
  const names = componentsOf(path);
  let at = '/';
  for (let links = 0, name = names.shift(); name !== undefined; name = names.shift()) {
    const next = name === '..' ? parentOf(at) : childOf(at, name);
    try {
      const entry = files.entry(next);
      if (entry?.kind === 'link' && entry.uid === 0 && ++links <= MOST_LINKS) {
        const target = files.linkTarget(next);
        names.unshift(...componentsOf(target));
        if (target.startsWith('/')) at = '/';
        continue;
      }
      if (entry?.kind !== 'directory') return [next, ...names].join('/');
    } catch {
      // An account whose home cannot be reached is no reason to fail another.
      return [next, ...names].join('/');
    }
    at = next;
  }
  return at;
}

/** The other accounts that sshd reads this path for. */
export function otherReaders(paths: string[], account: Account, survey: Survey): Account[] {
  const { catalog, host } = survey;
  const { accounts, files } = host;
  const state = `${accounts.generation()} ${JSON.stringify(sshdConfigs(survey))}`;
  const known = catalog.once('key file readers', () => ({ state: '', readers: new Map<string, Account[]>() }));
  if (known.state !== state) {
    known.readers.clear();
    for (const each of [...accounts.localUsers(), ...(accounts.hasDirectory('passwd') ? [STRANGER] : [])]) {
      for (const { path, glob, personal } of sshdLocations(each, survey)) {
        for (const match of glob && !personal ? [path, ...files.glob(glob)] : [path])
          append(known.readers, trustedPath(match, files), each);
      }
    }
    known.state = state;
  }
  const readers = new Set(paths.flatMap((path) => known.readers.get(trustedPath(path, files)) ?? []));
  return [...readers].filter(({ name }) => name !== account.name);
}

export function namesOf(accounts: Account[]): string {
  const names = accounts.map(({ name }) => name);
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** The resource that sets the file's whole content, or removes it. Editing it would be undone on the next run. */
export function contentOwner(
  { path, real }: KeyFile,
  { catalog: { paths }, host: { files } }: Survey,
): Resource | undefined {
  const exact = [...paths.at(paths.resolve(path)), ...paths.at(real)].find(
    ({ setsContent, absent, kind }) => kind === 'entry' && (setsContent || absent),
  );
  if (exact) return exact.resource;
  for (let directory = parentOf(real); directory !== '/'; directory = parentOf(directory)) {
    const copied = paths.at(directory).find(({ recursive, setsContent }) => recursive && setsContent);
    // A source in a module cannot be looked into from here, and is taken to have the file if it exists.
    const has = (source: string): boolean =>
      files.entry(files.resolve(source + real.slice(directory.length))) !== undefined;
    if (copied && (copied.sources?.length ? copied.sources.some(has) : files.entry(real))) return copied.resource;
  }
  return undefined;
}
