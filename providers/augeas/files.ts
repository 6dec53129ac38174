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
import { leadsOf } from './leads.ts';
import { type Params, scriptOf } from './schema.ts';

/** Paths that lead to the files concerned, and may go on into their trees. */
export function pathPrefixesOf(params: Params): string[] {
  return params.incl === undefined ? leadsOf(scriptOf(params)) : [normalizePath(params.incl)];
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
  /** Directories at which a lead ends, so that the script may be about anything in them. */
  readonly searched: string[] = [];
  /** Files that are here only because they lie in one of those, and that the script does not name. */
  readonly incidental = new Set<string>();
  /** Whether a lead met a name that is not there. */
  hasMissingPaths = false;

  constructor(
    private readonly params: Params,
    private readonly files: Files,
  ) {
    for (const prefix of pathPrefixesOf(params)) this.follow('/', componentsOf(prefix));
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
        const real = files.resolve(match);
        const entry = files.entry(real);
        if (entry?.kind !== 'file') continue;
        this.copy(path, real, entry);
        if (!words.includes(nameOf(path))) this.incidental.add(path);
      }
    }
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
