// The server's files, in one environment.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { getOrCompute, isMapping, type Mapping } from '../../common/collections.ts';
import { Failure, Interrupted, reasonOf, Unreachable, unlessFailing } from '../../common/problem.ts';
import { discardBody } from '../../host/web/body.ts';
import type { FileServer, ServedEntry, SourceRequest } from '../../host/web/file-server.ts';
import { type Client, complaintIn, jsonInReply, type Service, withQuery } from './client.ts';
import type { Request } from './connection.ts';
import { type Described, treeOf } from './listing.ts';
import { ReadAhead } from './read-ahead.ts';
import { parseAddress } from './settings/network.ts';

/** What a static catalog says of its own files. */
export interface Inlined {
  code_id?: unknown;
  metadata?: unknown;
  recursive_metadata?: unknown;
}

export class MissingEnvironment extends Failure {
  constructor(environment: string) {
    super(`the server has no environment '${environment}'`);
  }
}

export function hasDigest(file: string, { algorithm, hex }: NonNullable<ServedEntry['digest']>): boolean {
  const [hash, buffer, fd] = [createHash(algorithm), Buffer.allocUnsafe(64 * 1024), openSync(file, 'r')];
  try {
    for (let count = readSync(fd, buffer); count > 0; count = readSync(fd, buffer))
      hash.update(buffer.subarray(0, count));
    return hash.digest('hex') === hex;
  } finally {
    closeSync(fd);
  }
}

const trimmed = (request: SourceRequest): SourceRequest => ({ ...request, source: request.source.replace(/\/+$/, '') });
const keyOf = ({ title: _title, ...question }: SourceRequest): string => JSON.stringify(question);

export class ServerFiles implements FileServer {
  private readonly answers = new Map<string, Promise<ServedEntry | undefined>>();
  private readonly trees = new Map<string, ServedEntry | null>();
  private ahead: ReadAhead | undefined;

  constructor(
    private readonly client: Client,
    private readonly environment: string,
    private readonly inlined: Inlined = {},
  ) {}

  async describe(request: SourceRequest): Promise<ServedEntry | undefined> {
    const question = trimmed(request);
    const inlined = this.fromCatalog(question);
    const ask = (): Promise<ServedEntry | undefined> => this.ask(question);
    const entry = inlined === null ? undefined : (inlined ?? (await getOrCompute(this.answers, keyOf(request), ask)));
    if (request.tree) this.trees.set(request.source, entry ?? null);
    return entry;
  }

  expect(requests: SourceRequest[], stop: AbortSignal): void {
    const paths = new Set<string>();
    for (const request of requests) {
      const question = trimmed(request);
      if (this.answers.has(keyOf(request)) || this.fromCatalog(question) !== undefined) continue;
      if (unlessFailing(() => this.locate(question.source).service) === 'server')
        paths.add(this.metadataPath(question));
    }
    this.ahead?.end();
    this.ahead = new ReadAhead(paths, () => this.client.spareConnection(), stop);
  }

  /** From now on, the server is asked about a source only in its resource's turn. */
  endReadingAhead(): void {
    this.ahead?.end();
    this.ahead = undefined;
  }

  knownTree(source: string): ServedEntry | null | undefined {
    return this.trees.get(source);
  }

  /** Null if the compiler found no such source. Undefined if the server must be asked, as for a checksum by time. */
  private fromCatalog({ source, title, tree }: SourceRequest): ServedEntry | null | undefined {
    const byTitle = tree ? this.inlined.recursive_metadata : this.inlined.metadata;
    const found =
      title !== undefined && isMapping(byTitle) && Object.hasOwn(byTitle, title) ? byTitle[title] : undefined;
    if (!isMapping(found)) return undefined;
    const listing = tree ? found[source] : found.source === source ? [{ ...found, relative_path: '.' }] : undefined;
    return listing ? unlessFailing(() => this.treeOf(listing, source)) : null;
  }

  private metadataPath({ source, followLinks, permissions, tree }: SourceRequest): string {
    return withQuery(`/puppet/v3/file_metadata${tree ? 's' : ''}${this.locate(source).path}`, {
      environment: this.environment,
      links: followLinks ? 'follow' : 'manage',
      checksum_type: 'sha256',
      source_permissions: permissions ? 'use' : 'ignore',
      ...(tree && { recurse: true, max_files: -1, recurselimit: tree.limit, ignore: tree.ignore }),
    });
  }

  private async ask(question: SourceRequest): Promise<ServedEntry | undefined> {
    const { source, tree } = question;
    const path = this.metadataPath(question);
    const early = this.locate(source).service === 'server' ? await this.ahead?.take(path) : undefined;
    const reply = early ?? (await this.request(source, { path, accept: 'application/json' }));
    const answer = jsonInReply(reply);
    if (reply.status === 404 && /ENVIRONMENT_NOT_FOUND|Could not find environment/.test(reply.body.toString()))
      throw new MissingEnvironment(this.environment);
    // A proxy's 404 is not the server's word, and taking it for that could purge what the source has.
    if (reply.status === 404 && isMapping(answer)) return undefined;
    if (reply.status !== 200) throw new Failure(`cannot fetch ${source}: ${complaintIn(reply)}`);
    return this.treeOf(tree ? answer : [isMapping(answer) ? { ...answer, relative_path: '.' } : answer], source);
  }

  private treeOf(listing: unknown, source: string): ServedEntry {
    return treeOf(listing, source, (entry, metadata) => (file) => this.save(entry, metadata, file));
  }

  private async save({ source, digest }: Described, { content_uri: uri }: Mapping, file: string): Promise<void> {
    if (!digest) throw new Failure(`the source ${source} is not a file`);
    const { environment } = this;
    const { code_id: codeId } = this.inlined;
    const path =
      typeof uri === 'string' && typeof codeId === 'string'
        ? withQuery(`/puppet/v3/static_file_content${this.locate(uri).path}`, { environment, code_id: codeId })
        : withQuery(`/puppet/v3/file_content${this.locate(source).path}`, { environment });
    const reply = await this.request(source, { path, accept: 'application/octet-stream', saveAs: file });
    if (reply.status !== 200) throw new Failure(`cannot fetch ${source}: ${complaintIn(reply)}`);
    if (hasDigest(file, digest)) return;
    discardBody(file);
    throw new Failure(`cannot fetch ${source}: what arrived does not have the checksum that the server announced`, {
      hint: 'it may have changed on the server in between; the next run tries again',
    });
  }

  private async request(source: string, request: Request): ReturnType<Client['request']> {
    try {
      return await this.client.request(this.locate(source).service, request);
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      throw new (error instanceof Unreachable ? Unreachable : Failure)(`cannot fetch ${source}: ${reasonOf(error)}`, {
        hint: error.details.hint,
      });
    }
  }

  /** A source is literal: `%`, `?` and `#` are part of a name. */
  private locate(source: string): { service: Service; path: string } {
    const [, host = '', path = ''] = /^puppet:\/\/([^/]*)(\/.*)$/is.exec(source) ?? [];
    const service = host === '' ? 'server' : parseAddress(host, this.client.settings.port);
    if (!service || path === '') throw new Failure(`the source ${source} is not a well-formed puppet: URL`);
    if (path.split('/').includes('..')) throw new Failure(`the source ${source} leads out of its mount`);
    return { service, path: path.replace(/\/{2,}/g, '/') };
  }
}

/** The file server of a cached catalog, which serves nothing: the server's present files may belong to a newer one. */
export const NO_FILES: FileServer = {
  async describe({ source }) {
    throw new Unreachable(`${source} is not fetched, because this run applies the cached catalog`);
  },
  knownTree: () => undefined,
};
