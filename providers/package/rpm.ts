// What is installed. One query answers for the whole run, unless the database changes meanwhile.
import { append, Failure, type Host, type ReadContext, unique } from '../../src/sdk/index.ts';
import { requireSource } from './source.ts';

const QUERY = ['rpm', '--query', '--nosignature', '--nodigest'];
/** dnf's repoquery reads this too. rpm prints a missing epoch as `(none)`. */
export const BUILD_FORMAT = '%{name} %{epoch} %{version} %{release} %{arch}';

/** One package at one version, for one architecture. */
export interface Build {
  name: string;
  /** `[epoch:]version-release`, without an epoch of 0. */
  version: string;
  architecture: string;
}

interface Database {
  directory: string;
  /** By each spelling that rpm knows: the name, with or without an epoch, a version, a release and an architecture. */
  packages: Map<string, Build[]>;
  providers: Map<string, Build[]>;
  /** By key. Signing keys, which rpm lists as packages, are left out. */
  present: Map<string, Build[]>;
}

function buildOf([name = '', epoch = '', version, release, architecture = '']: string[]): Build {
  return { name, version: `${Number(epoch) > 0 ? `${epoch}:` : ''}${version}-${release}`, architecture };
}

/** An upgrade may go from `noarch` to the host's architecture. Only 32-bit x86 is installed beside another. */
export function keyOfBuild({ name, architecture }: Omit<Build, 'version'>): string {
  return /^i\d86$/.test(architecture) ? `${name}.${architecture}` : name;
}

export function parseBuilds(text: string): Build[] {
  return (text.match(/^\S+ (\d+|\(none\)) \S+ \S+ \S+$/gm) ?? []).map((line) => buildOf(line.split(' ')));
}

export function askRpm(args: string[], host: Host): string {
  const { status, stdout, stderr } = host.querySync([...QUERY, ...args]);
  // rpm exits 0 even if it cannot open its database.
  if (status !== 0 || /^error: /m.test(stderr)) throw new Failure("cannot read rpm's database", { output: stderr });
  return stdout;
}

function query(host: Host): Database {
  // What a signing key provides holds spaces.
  const format = `${BUILD_FORMAT}[\\t%{providename}]\\n`;
  const [directory = '', ...lines] = askRpm(['--eval=%{_dbpath}', '--all', `--queryformat=${format}`], host).split(
    '\n',
  );
  const database: Database = { directory, packages: new Map(), providers: new Map(), present: new Map() };
  for (const [own = '', ...provides] of lines.filter(Boolean).map((line) => line.split('\t'))) {
    const fields = own.split(' ');
    const build = buildOf(fields);
    const [name, epoch, version, release, architecture] = fields;
    const versions = [`${version}`, `${Number(epoch) || 0}:${version}`].flatMap((each) => [each, `${each}-${release}`]);
    for (const spelling of [`${name}`, ...versions.map((each) => `${name}-${each}`)]) {
      append(database.packages, spelling, build);
      append(database.packages, `${spelling}.${architecture}`, build);
    }
    if (name !== 'gpg-pubkey') append(database.present, keyOfBuild(build), build);
    for (const provided of unique(provides)) append(database.providers, provided, build);
  }
  return database;
}

/** Differs once a file in the directory has been written. Those that a mere query touches are left out. */
export function stampOf(directory: string, { files }: Host): string {
  const real = files.resolve(directory);
  const names = files.entry(real)?.kind === 'directory' ? files.list(real) : [];
  const stamps = names.map((name) => {
    const entry = /^__db|^\.|-shm$/.test(name) ? undefined : files.entry(`${real}/${name}`);
    return entry?.size ? `${name} ${entry.inode} ${entry.size} ${entry.modifiedAt}` : '';
  });
  return stamps.filter(Boolean).join();
}

export function readRpmDatabase({ catalog, host }: ReadContext): Database {
  return host.cached('rpm database', () => {
    const known = catalog.once<{ stamp?: string; database?: Database }>('rpm database', () => ({}));
    if (known.database && stampOf(known.database.directory, host) === known.stamp) return known.database;
    known.database = query(host);
    known.stamp = stampOf(known.database.directory, host);
    return known.database;
  });
}

/** Names these packages, and none of another architecture. */
export function exactNames(keys: string[], context: ReadContext): string[] {
  const { present } = readRpmDatabase(context);
  return keys.flatMap((key) => present.get(key)?.map(({ name, architecture }) => `${name}.${architecture}`) ?? key);
}

/** A package also provides each of its files, which are too many to list beforehand. */
export function providersOf(name: string, context: ReadContext): Build[] {
  const { host } = context;
  const owners = (): Build[] =>
    parseBuilds(host.querySync([...QUERY, `--queryformat=${BUILD_FORMAT}\\n`, '--whatprovides', name]).stdout);
  return (
    readRpmDatabase(context).providers.get(name) ?? (name.startsWith('/') ? host.cached(`rpm ${name}`, owners) : [])
  );
}

export function isObsoleted(name: string, { host }: ReadContext): boolean {
  return host.querySync([...QUERY, '--whatobsoletes', name]).status === 0;
}

export async function versionInRpm(source: string, host: Host): Promise<string> {
  const argv = [...QUERY, `--queryformat=${BUILD_FORMAT}\\n`, '--nomanifest', '--package', source];
  const { stdout, stderr } = await host.query({ argv, needs: requireSource(source, host) });
  const [build] = parseBuilds(stdout);
  if (!build) throw new Failure(`cannot read an rpm package from ${source}`, { output: stderr });
  return build.version;
}
