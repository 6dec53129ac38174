// The files that a resource copies from its checkout or its modules. Any other source is the host's, and is not read.
import {
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../../common/bytes.ts';
import { getOrCompute, type Mapping } from '../../common/collections.ts';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { ignoring } from '../../common/wildcard.ts';
import { contentOf, LARGEST_SHOWN, Opaque, opaqueContent } from './values.ts';

const IN_MODULE = /^puppet:\/\/[^/]*\/modules\/([^/]+)(.*)$/is;
export const DIRECTORY = new Opaque('a directory');

export interface Copied {
  content: string | Opaque;
  /** Only where the source's permissions are copied too. */
  mode?: string;
  /** As the catalog names it. */
  source: string;
}

/** By path in the tree, with a leading slash. The source itself has the empty path. */
export type Copies = Map<string, Copied>;

function statsOf(path: string, read: typeof statSync = statSync): Stats | undefined {
  try {
    return read(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

function* piecesOf(path: string): Generator<Buffer> {
  const [fd, buffer] = [openSync(path, 'r'), Buffer.allocUnsafe(MIB)];
  try {
    for (let size = readSync(fd, buffer); size > 0; size = readSync(fd, buffer)) yield buffer.subarray(0, size);
  } finally {
    closeSync(fd);
  }
}

export class Sources {
  private readonly contents = new Map<string, string | Opaque>();

  constructor(
    private readonly isInCheckout: (path: string) => boolean,
    private readonly modulepath: string[],
  ) {}

  /** `params` are those of a `file`. A type that has no `links` always follows them. */
  copiesOf(sources: string[], params: Mapping, followsLinks: boolean): Copies {
    const copies: Copies = new Map();
    const paths = sources.map((source) => this.pathOf(source));
    for (const [index, source] of sources.entries()) {
      const path = paths[index];
      if (path === undefined || (copies.size > 0 && params.sourceselect !== 'all')) continue;
      try {
        this.walk({ root: path, source, params, followsLinks, copies });
      } catch (error) {
        if (errorCode(error) === undefined) throw error;
        throw new Failure(`cannot read the source ${path}: ${reasonOf(error)}`);
      }
    }
    if (copies.size === 0 && sources[0] !== undefined && !paths.includes(undefined))
      copies.set('', { content: new Opaque('a source that does not exist'), source: sources[0] });
    return copies;
  }

  private pathOf(source: string): string | undefined {
    if (this.isInCheckout(source)) return source;
    const [, module, rest = ''] = IN_MODULE.exec(source) ?? [];
    if (module === undefined) return undefined;
    const inside = (require('node:querystring') as typeof import('node:querystring')).unescape(rest);
    if (`${module}${inside}`.split('/').includes('..')) return undefined;
    const root = this.modulepath.map((each) => join(each, module)).find((each) => statsOf(each));
    return root && join(root, 'files', inside);
  }

  private walk({ root, source, params, followsLinks, copies }: Walk): void {
    const recurses = params.recurse !== undefined && params.recurse !== 'false';
    const limit = recurses ? Number(params.recurselimit ?? Infinity) : 0;
    const isIgnored = ignoring(params.ignore as string[] | undefined);
    const hasMode = params.mode === undefined && (params.source_permissions ?? 'ignore') !== 'ignore';
    const visit = (relative: string, above: string[]): void => {
      const path = root + relative;
      const own = statsOf(path, lstatSync);
      if (!own) return;
      const target = own.isSymbolicLink() ? readlinkSync(path) : undefined;
      // An absolute link leads to the host.
      const follows =
        target?.startsWith('/') === false && (followsLinks || (relative === '' && params.ensure === 'directory'));
      const stats = (follows ? statsOf(path) : own) ?? own;
      const content = stats.isSymbolicLink() ? new Opaque(`a link to ${target}`) : this.contentAt(path, stats);
      const mode = hasMode ? (stats.mode & 0o7777).toString(8).padStart(4, '0') : undefined;
      if (!copies.has(relative)) copies.set(relative, { content, mode, source });
      if (!stats.isDirectory() || above.length >= limit) return;
      const real = realpathSync(path);
      if (above.includes(real)) return;
      for (const name of readdirSync(path).sort()) if (!isIgnored(name)) visit(`${relative}/${name}`, [...above, real]);
    };
    visit('', []);
  }

  private contentAt(path: string, stats: Stats): string | Opaque {
    if (!stats.isFile()) return stats.isDirectory() ? DIRECTORY : new Opaque('a device, FIFO or socket');
    return getOrCompute(this.contents, path, () =>
      stats.size > LARGEST_SHOWN ? opaqueContent(piecesOf(path), true) : contentOf(readFileSync(path)),
    );
  }
}

interface Walk {
  root: string;
  source: string;
  params: Mapping;
  followsLinks: boolean;
  copies: Copies;
}
