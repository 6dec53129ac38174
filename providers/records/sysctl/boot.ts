// Which file has the last word at boot. See sysctl.d(5).
import { type Host, isBeneath, nameOf, parentOf, unlessFailing } from '../../../src/sdk/index.ts';
import { readConf } from './conf.ts';
import { isSameValue } from './keys.ts';

/** Of two files with one name, only that in the earlier directory is read. */
const DIRECTORIES = ['/etc', '/run', '/usr/local/lib', '/usr/lib', '/lib'].map((base) => `${base}/sysctl.d`);

/** Real paths, in the order in which they are read. */
function bootFiles(host: Host): string[] {
  return host.cached('sysctl files', () => {
    const paths = DIRECTORIES.flatMap((directory) => host.files.glob(`${directory}/*.conf`));
    const byName = new Map(paths.reverse().map((path) => [nameOf(path), path]));
    return [...byName.keys()].sort().map((name) => host.files.resolve(byName.get(name) ?? name));
  });
}

/** Whether it lies among the files of boot, under a name that boot passes over. */
export function isPassedOver(target: string, host: Host): boolean {
  if (!DIRECTORIES.some((directory) => isBeneath(target, directory))) return false;
  if (DIRECTORIES.includes(parentOf(target)) && /^[^.].*\.conf$/.test(nameOf(target))) return false;
  return !bootFiles(host).includes(host.files.resolve(target));
}

/** The file, read after `target`, that leaves the key with another value. */
export function overriderOf(key: string, value: string, target: string, host: Host): string | undefined {
  const files = bootFiles(host);
  const place = files.lastIndexOf(host.files.resolve(target));
  if (place < 0) return undefined;
  for (const path of files.slice(place + 1).reverse()) {
    // One that is masked leads to /dev/null.
    const last = unlessFailing(() => readConf(path, host))
      ?.records.find(key)
      .at(-1);
    if (last) return isSameValue(last.value, value) ? undefined : path;
  }
  return undefined;
}
