// Which files an Augeas script is about.
import {
  childOf,
  componentsOf,
  type Entry,
  type Files,
  isBeneath,
  nameOf,
  normalizePath,
  unique,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { type Reach, reachOf } from './reach.ts';
import { type Params, scriptOf } from './schema.ts';

export function filesOf(params: Params): Reach {
  const { incl } = params;
  return incl === undefined ? reachOf(scriptOf(params)) : { prefixes: [normalizePath(incl)], climbs: false };
}

export function onHost(path: string, { root = '/' }: Params): string {
  return normalizePath(`/${root}/${path}`);
}

/** The copies that augtool is given, by their paths beneath `root`. */
export class FileCopies {
  readonly contents = new Map<string, Buffer>();
  /** By the same paths, the files as they were when they were copied. */
  readonly originals = new Map<string, Entry>();
  /** Where new files could be made. */
  readonly directories = new Set<string>();
  /** Directories at which a path ends, so that the script may be about anything in them. */
  readonly searched: string[] = [];
  /** Files that are here only because they lie in one of those, and that the script does not name. */
  readonly incidental = new Set<string>();
  /** Whether a path met a name that is not there. */
  hasMissingPaths = false;

  constructor(
    private readonly params: Params,
    private readonly files: Files,
  ) {
    const { prefixes, climbs } = filesOf(params);
    for (const prefix of prefixes) this.follow('/', componentsOf(prefix));
    if (climbs) this.searched.push('/');
  }

  /** Adds the files in the searched directories that match the lenses' patterns. */
  addKnown(patterns: string[]): void {
    const { files, params } = this;
    const words = [...(params.changes ?? []), params.onlyif ?? ''].flatMap((line) => line.split(/[\s/"'[\]]/));
    const prefix = onHost('/', params).replace(/\/$/, '');
    for (const pattern of unique(patterns).filter((each) => /^\/(?!proc\/|sys\/)/.test(each))) {
      for (const match of unlessFailing(() => files.glob(prefix + pattern)) ?? []) {
        const path = match.slice(prefix.length);
        if (this.contents.has(path) || !this.searched.some((directory) => isBeneath(path, directory))) continue;
        const load = (): void => {
          const real = files.resolve(match);
          const entry = files.entry(real);
          if (entry?.kind === 'file') this.copy(path, real, entry);
        };
        const isNamed = words.includes(nameOf(path));
        if (!isNamed) this.incidental.add(path);
        if (isNamed || this.isInNamedDirectory(path)) load();
        else unlessFailing(load);
      }
    }
  }

  /** Of the files that are loaded only because a path climbs, one that cannot be read or parsed is passed over in silence. */
  isInNamedDirectory(path: string): boolean {
    return this.searched.some((directory) => directory !== '/' && isBeneath(path, directory));
  }

  private copy(path: string, real: string, entry: Entry): void {
    this.originals.set(path, entry);
    this.contents.set(path, this.files.read({ file: real }));
  }

  private follow(path: string, [name, ...rest]: string[]): void {
    const { files } = this;
    const real = files.resolve(onHost(path, this.params));
    const entry = files.entry(real);
    const kind = entry?.kind;
    if (entry?.kind === 'file') this.copy(path, real, entry);
    this.hasMissingPaths ||= kind === undefined;
    if (kind !== 'directory') return;
    this.directories.add(path);
    if (name === undefined) this.searched.push(path);
    else {
      for (const match of name.includes('*') ? files.glob(childOf(real, name)).map(nameOf) : [name])
        this.follow(childOf(path, match), rest);
    }
  }
}
