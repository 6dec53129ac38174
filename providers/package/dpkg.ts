// What is installed, read straight from dpkg's database so that an unchanged run starts no process.
import { append, Failure, groupBy, oncePerStamp, type ReadContext } from '../../src/sdk/index.ts';
import type { Entry, Installed, Inventory } from './backend.ts';

const STATUS = '/var/lib/dpkg/status';
/** Changes that dpkg has yet to merge into the status file, in files named by number. */
const JOURNAL = '/var/lib/dpkg/updates';
/** apt's own record of the packages that came in as dependencies. */
const EXTENDED_STATES = '/var/lib/apt/extended_states';

interface Database {
  /** By name, and by `name:architecture`. */
  packages: Map<string, Installed>;
  /** By key, the `name:architecture` of each package that is on the host, wholly or in part. */
  present: Map<string, string>;
  /** The installed packages that provide each virtual one. */
  providers: Map<string, string[]>;
}

const STATES = new Map<string | undefined, Installed['state']>([
  ['installed', 'installed'],
  ['triggers-pending', 'installed'],
  ['triggers-awaited', 'installed'],
  ['config-files', 'config-files'],
  ['not-installed', 'absent'],
]);

function recordsIn(text: string): Map<string | undefined, string>[] {
  const field = /^(Package|Status|Version|Architecture|Provides|Auto-Installed): (.*)$/gm;
  return text
    .split('\n\n')
    .map((stanza) => new Map([...stanza.matchAll(field)].map(([, name, value = '']) => [name, value])));
}

export function parseStatus(text: string): Database {
  const database: Database = { packages: new Map(), present: new Map(), providers: new Map() };
  const records = recordsIn(text);
  const native = records.find((record) => record.get('Package') === 'dpkg')?.get('Architecture');
  for (const record of records) {
    const [name, architecture] = [record.get('Package'), record.get('Architecture')];
    const [selection, , status] = record.get('Status')?.split(' ') ?? [];
    if (name === undefined) continue;
    const installed = {
      state: STATES.get(status) ?? 'broken',
      version: record.get('Version') ?? '',
      held: selection === 'hold',
    };
    database.packages.set(`${name}:${architecture}`, installed);
    const isNative = architecture === 'all' || architecture === (native ?? architecture);
    const key = isNative ? name : `${name}:${architecture}`;
    database.packages.set(key, installed);
    if (installed.state === 'installed' || installed.state === 'broken')
      database.present.set(key, `${name}:${architecture}`);
    else database.present.delete(key);
    if (architecture === 'all') database.packages.set(`${name}:${native}`, installed);
    for (const provided of installed.state === 'installed' ? (record.get('Provides')?.split(',') ?? []) : []) {
      append(database.providers, provided.trim().replace(/\s.*/, ''), key);
    }
  }
  return database;
}

export function journalFiles({ host: { files } }: ReadContext): string[] {
  const directory = files.resolve(JOURNAL);
  const names = files.entry(directory)?.kind === 'directory' ? files.list(directory) : [];
  return names
    .filter((name) => /^\d+$/.test(name))
    .sort()
    .map((name) => `${directory}/${name}`);
}

/** Read once, and again only if the file has been replaced since. */
export function readDpkgDatabase(context: ReadContext): Database {
  const { catalog, host } = context;
  const entry = host.files.entry(host.files.resolve(STATUS));
  if (!entry) throw new Failure(`this host does not use dpkg (there is no ${STATUS})`);
  const journal = host.cached('dpkg journal', () => journalFiles(context));
  const stamp = `${entry.inode} ${entry.size} ${entry.changedAt} ${journal.length}`;
  return oncePerStamp(catalog, 'dpkg database', stamp, () =>
    parseStatus([STATUS, ...journal].map((path) => host.files.readText(path) ?? '').join('\n\n')),
  );
}

/** Tells whether apt's autoremove takes a package once no other needs it. */
export function readMarks(context: ReadContext): (key: string) => boolean {
  const { catalog, host } = context;
  const entry = host.cachedEntry(host.files.resolve(EXTENDED_STATES));
  const marked = oncePerStamp(catalog, 'apt marks', `${entry?.inode} ${entry?.size} ${entry?.changedAt}`, () => {
    const records = recordsIn(host.files.readText(EXTENDED_STATES) ?? '');
    return groupBy(
      records.filter((record) => record.get('Auto-Installed') === '1'),
      (record) => record.get('Package'),
    );
  });
  const { packages } = readDpkgDatabase(context);
  return (key) => {
    const [bare] = key.split(':');
    const isThisOne = (architecture?: string): boolean => packages.get(`${bare}:${architecture}`) === packages.get(key);
    return packages.has(key) && (marked.get(bare) ?? []).some((record) => isThisOne(record.get('Architecture')));
  };
}

export function dpkgInventory(context: ReadContext): Inventory {
  const { packages, present } = readDpkgDatabase(context);
  const isAutomatic = readMarks(context);
  const entryOf = (key: string): Entry => {
    const { state, version = '', held } = packages.get(key) ?? {};
    return {
      version,
      broken: state === 'broken' || undefined,
      held: held || undefined,
      auto: isAutomatic(key) || undefined,
    };
  };
  return new Map([...present.keys()].map((key) => [key, entryOf(key)]));
}

/** dpkg refuses a bare name that is installed for two architectures. */
export function withArchitectures(keys: string[], context: ReadContext): string[] {
  const { present } = readDpkgDatabase(context);
  return keys.map((key) => present.get(key) ?? key);
}

export function usesDpkg({ host: { files } }: ReadContext): boolean {
  return files.entry(files.resolve(STATUS)) !== undefined;
}
