import { type Host, readSystemConfig } from '../../../src/sdk/index.ts';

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
