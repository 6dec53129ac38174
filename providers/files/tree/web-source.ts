// Sources on a web server. A download is checked in a private file before the managed one is touched.
import { createHash } from 'node:crypto';
import { type Host, isMapping, type Plan, type PlanContext, type Resource } from '../../../src/sdk/index.ts';
import { isServed, isWebSource } from '../../shared/source-paths.ts';
import { planFile } from './plan.ts';
import type { Params } from './schema.ts';
import { existingSources, noSourceAmong } from './source.ts';
import { declaredDigest, download, type Fetched, fetchIfChanged, type Version } from './web-fetch.ts';

/** The whole content, for what is only a part of a file. Undefined if the server has no such file. */
export function readWebSource(
  url: string,
  destination: string,
  { catalog, host }: PlanContext,
): Promise<Buffer | undefined> {
  // The final look must see the same content, and need no network.
  return catalog.once(`content of ${url}`, () => downloadWhole(url, destination, host));
}

async function downloadWhole(url: string, destination: string, host: Host): Promise<Buffer | undefined> {
  const file = (await download(url, destination, host))?.file;
  try {
    return file === undefined ? undefined : host.files.read({ file });
  } finally {
    if (file) host.web.release(file);
  }
}

function stampOf(path: string, { files }: Host): string {
  const entry = files.entry(path);
  return `${entry?.inode} ${entry?.size} ${entry?.modifiedAt}`;
}

/** Like `planFile`, for sources of which some are on the web. */
export async function* planWebFile(resource: Resource, params: Params, context: PlanContext): Plan {
  const { host } = context;
  const { files } = host;
  const { source: sources = [], ensure, links } = params;
  const path = links === 'follow' ? files.resolve(resource.name) : files.locate(resource.name);
  const kind = ensure === 'absent' ? undefined : files.entry(path)?.kind;
  if (ensure === 'absent' || (kind && params.replace === false))
    return yield* planFile(resource, { ...params, source: undefined }, context);
  const current = kind === 'file' ? path : undefined;
  // The final look does not ask the server again about a file that is as this run left it.
  const left = context.catalog.once('files from the web', () => new Map<Resource, string>());
  if (current && left.get(resource) === stampOf(current, host))
    return yield* planFile(resource, { ...params, source: undefined, ensure: 'file' }, context);
  const declared = declaredDigest(params) ?? undefined;
  const isDeclared = current && declared && files.digest(current, declared.algorithm) === declared.hex;

  for (const source of sources) {
    if (!isWebSource(source)) {
      const found = isServed(source, context)
        ? await host.web.fileServer?.describe({ source, followLinks: links === 'follow' })
        : existingSources([source], context, { follow: links === 'follow' })[0];
      if (!found) continue;
      return yield* planFile(resource, { ...params, source: [source] }, context);
    }
    const key = `download ${path}`;
    // The digest ties a version to this URL and to the bytes that are there, without keeping a password that the URL may hold.
    const sealOf = (file: string): string =>
      createHash('sha256')
        .update(source + files.digest(file, 'sha256'))
        .digest('base64');
    const record = declared ? undefined : host.recall(key);
    const known = current && isMapping(record) && record.seal === sealOf(current) ? (record as Version) : undefined;
    const fetched: Fetched | undefined = isDeclared
      ? {}
      : await (declared
          ? download(source, path, host, declared)
          : fetchIfChanged(source, path, host, current, known, params));
    if (!fetched) continue;
    const { file, version } = fetched;
    try {
      const content = file === undefined ? undefined : { file };
      // Unless the file is known to have drifted, it is the server's that has changed.
      const partsChangedAt = declared || (record && !known) ? undefined : Date.now();
      const seal = file && !declared ? sealOf(file) : undefined;
      yield* planFile(resource, { ...params, source: undefined, ensure: 'file', content, partsChangedAt }, context);
      left.set(resource, stampOf(path, host));
      if (seal) yield { unreported: [{ kind: 'remember', key, value: version && { ...version, seal } }] };
      return;
    } finally {
      if (file) host.web.release(file);
    }
  }
  throw noSourceAmong(sources, context);
}
