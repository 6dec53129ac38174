// Which name services may know accounts that the local files do not.
import type { Files } from '../files/files.ts';
import { readSystemConfig } from './system-config.ts';

export type NssDatabase = 'passwd' | 'group';

/** Where userdb's drop-in records and systemd-homed's accounts are kept. */
const USERDB_RECORDS = ['/etc/userdb', '/run/userdb', '/run/host/userdb', '/usr/lib/userdb', '/var/lib/systemd/home'];
const USERDB_SOCKETS = '/run/systemd/userdb';
/** These serve the records above, other name services, or ids that nobody logs in with. */
const STOCK_SOCKET = /^io\.systemd\.(DropIn|Home|Multiplexer|NameServiceSwitch|DynamicUser|Machine|NamespaceResource)$/;

/** `compat` and `systemd` are in the stock config of most hosts, so they count only where they are in use. */
export function directoryServices(database: NssDatabase, files: Files): string[] {
  const line = new RegExp(`^[ \\t]*${database}:([^#\\n]*)`, 'm').exec(readSystemConfig('nsswitch.conf', files))?.[1];
  return (line?.replace(/\[[^[\]]*\]/g, ' ').match(/\S+/g) ?? []).filter((service) => {
    if (service === 'compat') return /^\+/m.test(files.readText(`/etc/${database}`) ?? '');
    return service === 'systemd' ? hasUserdbRecords(files) : service !== 'files';
  });
}

function hasUserdbRecords(files: Files): boolean {
  const namesIn = (directory: string): string[] => {
    const real = files.resolve(directory);
    return files.entry(real)?.kind === 'directory' ? files.list(real) : [];
  };
  try {
    return (
      USERDB_RECORDS.flatMap(namesIn).some((name) => /\.(user|group|membership|identity)$/.test(name)) ||
      namesIn(USERDB_SOCKETS).some((name) => !STOCK_SOCKET.test(name))
    );
  } catch {
    // Only root may look in some of them.
    return true;
  }
}
