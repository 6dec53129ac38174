// SUSE ships its settings in /usr/etc, and keeps /etc for what the administrator changes.
import { unique } from '../../common/collections.ts';
import type { Distribution } from '../distribution.ts';
import type { Files } from '../files/files.ts';

const BASES = ['/etc', '/usr/etc'];

/** `name` is relative to /etc. */
export function readSystemConfig(name: string, files: Files): string {
  return files.readText(`/etc/${name}`) ?? files.readText(`/usr/etc/${name}`) ?? '';
}

/** Later lines win. Only SUSE's shadow tools read drop-ins, and of two with one name, that in /etc. */
export function readLoginDefs(files: Files, { family }: Distribution): string {
  const hasDropIns = family === 'Suse';
  const paths = hasDropIns ? BASES.toReversed().flatMap((base) => files.glob(`${base}/login.defs.d/*.defs`)) : [];
  const dropIns = unique(paths.map((path) => path.slice(path.indexOf('login.defs.d'))).reverse()).reverse();
  return ['login.defs', ...dropIns].map((name) => readSystemConfig(name, files)).join('\n');
}
