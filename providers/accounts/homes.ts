import { type Account, type Host, normalizePath, type PlanContext, readSystemConfig } from '../../src/sdk/index.ts';

/** A setting of /etc/default/useradd. */
export function useraddDefault(name: string, fallback: string, host: Host): string {
  const text = host.cached('useradd defaults', () => {
    try {
      return readSystemConfig('default/useradd', host.files);
    } catch {
      // Only predictions rest on it, and on some systems only root may read it.
      return '';
    }
  });
  return new RegExp(`^${name}=(\\S+)`, 'm').exec(text)?.[1] ?? fallback;
}

/** Where the home is, or would be put. */
export function expectedHome(name: string, declared: string | undefined, host: Host): string {
  return declared ?? host.accounts.localUser(name)?.home ?? `${useraddDefault('HOME', '/home', host)}/${name}`;
}

interface DeclaredFile {
  owner?: string | number;
  recurse?: boolean | string;
  recurselimit?: number;
  ignore?: unknown;
}

/** Whether a `file` of this run gives the home, and all that is in it, to the account. */
export function isHandedOver(
  { name, uid, home }: Pick<Account, 'name' | 'uid' | 'home'>,
  context: PlanContext,
): boolean {
  const { paths } = context.catalog;
  const real = paths.resolve(normalizePath(home), true);
  return paths.at(real).some(({ kind, absent, resource }) => {
    if (kind !== 'owns' || absent || !context.willApply(resource)) return false;
    const { owner, recurse, recurselimit, ignore } = resource.params as DeclaredFile;
    if (owner === undefined || ![name, String(uid)].includes(String(owner))) return false;
    const reachesAll = String(recurse) === 'true' && recurselimit === undefined && ignore === undefined;
    return reachesAll || context.host.files.list(real).every((each) => each === 'lost+found');
  });
}
