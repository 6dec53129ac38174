// Unit files and their links, read from disk so that an unchanged run starts no process for them. See systemd.unit(5).
import { type Host, isBeneath, nameOf } from '../../src/sdk/index.ts';

export const CONFIG = '/etc/systemd/system';
/** An earlier one hides a later. */
const DIRECTORIES = ['/etc', '/run', '/usr/local/lib', '/usr/lib', '/lib'].map((base) => `${base}/systemd/system`);

type Install = Record<'WantedBy' | 'RequiredBy' | 'Alias' | 'Also', string[]>;

export interface InstallLink {
  /** Relative to a directory of units. */
  path: string;
  /** `made` is where `systemctl enable` puts it. One that is `given` comes with a package, or holds until reboot. */
  state: 'made' | 'given' | 'missing';
}

export function fileOf(unit: string): string {
  return /\.(service|socket|timer|target|mount|automount|path|swap|slice)$/.test(unit) ? unit : `${unit}.service`;
}

/** The name, and for an instance that of its template too. */
const namesOf = (file: string): string[] => (file.includes('@') ? [file, file.replace(/@.*\./, '@.')] : [file]);

const exists = (path: string, { files }: Host): boolean => files.entry(files.locate(path)) !== undefined;

const literally = (name: string): string => name.replaceAll('\\', '\\\\');

const placesOf = (file: string): string[] =>
  namesOf(file).flatMap((name) => DIRECTORIES.map((directory) => `${directory}/${name}`));

export function findUnitFile(file: string, host: Host): string | undefined {
  return placesOf(file).find((path) => exists(path, host));
}

/** A mask is no file, and may outlast the unit's package. */
export function hasUnitFile(unit: string, { files }: Host): boolean {
  return placesOf(fileOf(unit)).some((path) => files.entry(files.resolve(path))?.kind === 'file');
}

export function holdsUnits(realPaths: ReadonlySet<string>, { files }: Host): boolean {
  const directories = DIRECTORIES.map((directory) => files.resolve(directory));
  return [...realPaths].some((path) => directories.some((directory) => isBeneath(path, directory)));
}

export const maskOf = (unit: string, isRuntime: boolean): string =>
  `${isRuntime ? '/run/systemd/system' : CONFIG}/${fileOf(unit)}`;

export const hasMask = (unit: string, isRuntime: boolean, { files }: Host): boolean =>
  files.resolve(maskOf(unit, isRuntime)) === '/dev/null';

/** The links by which other units want or require this one, whoever made them. */
export function dependencyLinksTo(file: string, { files }: Host): string[] {
  return [...DIRECTORIES, '/run/systemd/generator*'].flatMap((directory) =>
    ['wants', 'requires'].flatMap((kind) => files.glob(`${directory}/*.${kind}/${literally(file)}`)),
  );
}

/** Whether a socket, timer or path unit of the same name starts this service. */
export function hasTriggerFile(file: string, host: Host): boolean {
  const stem = /^(.*)\.service$/.exec(file)?.[1];
  return stem !== undefined && ['socket', 'timer', 'path'].some((kind) => findUnitFile(`${stem}.${kind}`, host));
}

/** `texts` are a unit's file and then its drop-ins. */
export function parseInstall(texts: string[]): Install {
  const install: Install = { WantedBy: [], RequiredBy: [], Alias: [], Also: [] };
  for (const text of texts) {
    const joined = text.replace(/^[ \t]*[#;].*\r?\n?/gm, '').replace(/\\\r?\n/g, ' ');
    let section = '';
    for (const line of joined.split('\n').map((each) => each.trim())) {
      if (line.startsWith('[')) section = line;
      const [, key = '', value = ''] = /^(\w+)\s*=\s*(.*)$/.exec(line) ?? [];
      if (section !== '[Install]' || !Object.hasOwn(install, key)) continue;
      const list = install[key as keyof Install];
      if (value === '' && key !== 'Also') list.length = 0;
      list.push(...(value.match(/[^\s"']+/g) ?? []));
    }
  }
  return install;
}

function dropInsOf(file: string, { files }: Host): string[] {
  const paths = namesOf(file).flatMap((name) =>
    DIRECTORIES.flatMap((directory) => files.glob(`${directory}/${literally(name)}.d/*.conf`)),
  );
  const visible = new Map(paths.toReversed().map((path) => [nameOf(path), path]));
  return [...visible.keys()].sort().flatMap((name) => visible.get(name) ?? []);
}

/** Names that depend on more than the unit's own, such as on the host's, are left to systemctl. */
function expanded(names: string[], file: string): string[] {
  const stem = file.replace(/\.\w+$/, '');
  const [prefix = '', instance = ''] = stem.split('@');
  const specifiers: Record<string, string> = { '%n': file, '%N': stem, '%p': prefix, '%i': instance };
  return names
    .map((name) => name.replace(/%./g, (specifier) => specifiers[specifier] ?? specifier))
    .filter((name) => /^[^%/]*[^%/@]\.[a-z]+$/.test(name));
}

function linkAt(path: string, host: Host): InstallLink {
  const directory = DIRECTORIES.find((each) => exists(`${each}/${path}`, host));
  return { path, state: directory === undefined ? 'missing' : directory === CONFIG ? 'made' : 'given' };
}

/** The links that a unit's [Install] section asks for, with those of each unit in `Also=` that `follows` accepts. */
export function installLinksOf(first: string, follows: (file: string) => boolean, host: Host): InstallLink[] {
  const links: InstallLink[] = [];
  const units = new Set([first]);
  for (const name of units) {
    const found = name.includes('@.') ? undefined : findUnitFile(name, host);
    const real = found && host.files.resolve(found);
    // A mask leads to a device.
    if (!real || host.files.entry(real)?.kind !== 'file') continue;
    const isInstance = name.includes('@');
    const file = isInstance ? name : nameOf(real);
    const texts = [real, ...dropInsOf(file, host)]
      .filter((path) => host.files.entry(host.files.resolve(path))?.kind === 'file')
      .map((path) => host.files.readText(path) ?? '');
    const { WantedBy, RequiredBy, Alias, Also } = parseInstall(texts);
    const paths = [
      ...expanded(WantedBy, file).map((target) => `${target}.wants/${file}`),
      ...expanded(RequiredBy, file).map((target) => `${target}.requires/${file}`),
      ...(isInstance ? [] : expanded(Alias, file)),
    ];
    links.push(...paths.map((path) => linkAt(path, host)));
    for (const also of expanded(Also, file)) if (follows(also)) units.add(also);
  }
  return links;
}
