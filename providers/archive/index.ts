// voxpupuli's `archive`: a file that is fetched, checked and unpacked.
import {
  afterFilesystems,
  afterParentOf,
  afterSource,
  afterUsing,
  type Footprint,
  isBeneath,
  normalizePath,
  type Provider,
  type Relation,
  type Resource,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { isFromCheckout, missingFromCheckout } from '../shared/checkout.ts';
import { afterPackage } from '../shared/packages.ts';
import { copying, isWebSource, localSources, sourcesNeedingServer } from '../shared/source-paths.ts';
import { unpackerFor } from './command.ts';
import { judgeCreates } from './creates.ts';
import { planArchive } from './plan.ts';
import { noteUndone } from './record.ts';
import { type Params, parameters, settled } from './schema.ts';
import { ALGORITHMS, localFileOf, noSuchSource } from './source.ts';
import { beforeContent, sparedBy } from './tree.ts';

const TOOLS = ['tar', 'unzip', 'gzip', 'bzip2', 'xz', 'xz-utils', 'zstd'];

function sourcesOf(params: Params): string[] {
  const { source, checksum_url: checksumUrl, ensure } = settled(params);
  return ensure === 'absent' ? [] : [source ?? [], checksumUrl ?? []].flat();
}

function issuesOf({ name, params: given }: Resource<Params>): ValidationIssue[] {
  const params = settled(given);
  const { checksum, checksum_type: type } = params;
  const issues: ValidationIssue[] = [];
  if (!name.startsWith('/')) issues.push({ message: "the title or 'path' must be the archive's absolute path" });
  if (params.ensure === 'absent') return issues;
  if (given.source && given.url && given.source !== given.url)
    issues.push({ parameter: 'url', message: "'source' and 'url' differ" });
  if (sourcesOf(given).some((source) => isWebSource(source) && !URL.canParse(source)))
    issues.push({ parameter: 'source', message: "'source' or 'checksum_url' is not a valid URL" });
  if (checksum && (!ALGORITHMS[checksum.length] || (type && ALGORITHMS[checksum.length] !== type)))
    issues.push({ parameter: 'checksum', message: `'checksum' has the wrong length for ${type ?? 'a checksum'}` });
  if (type && type !== 'none' && params.checksum_verify && !checksum && !params.checksum_url)
    issues.push({ parameter: 'checksum_type', message: "'checksum_type' needs 'checksum' or 'checksum_url'" });
  if (params.allow_insecure) issues.push({ message: "'allow_insecure' is not supported", unsupported: true });
  if (params.extract && !params.extract_path)
    issues.push({ parameter: 'extract', message: "'extract' needs 'extract_path'" });
  else if (params.extract && !unpackerFor(name, params)) {
    const message = "this format, 'extract_command' or 'extract_flags' is not supported";
    issues.push({
      message,
      hint: 'only tar and zip archives are, with plain flags such as --strip-components',
      unsupported: true,
    });
  }
  return issues;
}

export const archive: Provider<Params> = {
  type: 'Archive',
  summary: 'A file that is fetched, checked and unpacked.',
  parameters,
  standsIn: true,
  yieldsName: true,
  naming: { parameter: 'path', normalize: (name) => (name.startsWith('/') ? normalizePath(name) : name) },
  validation: {
    // The module ignores a checksum that has no type.
    fromPuppet: (given) => ({ checksum_type: 'none', ...given }),
    check: (resource, settings) => [
      ...issuesOf(resource),
      ...sourcesNeedingServer(sourcesOf(resource.params), settings),
    ],
    foresee: (resource, context) =>
      sourcesOf(resource.params)
        .filter((source) => isFromCheckout(source, resource, context))
        .flatMap((source) =>
          missingFromCheckout(resource, 'source', () =>
            localFileOf(source, context) ? undefined : noSuchSource(source),
          ),
        ),
  },
  outline: ['source', 'checksum', 'extract_path', 'creates', 'user', 'group'],
  isNeededEarly: (parameter) => ['path', 'target', 'extract_path', 'creates'].includes(parameter),

  footprint(resource): Footprint {
    const { name, params } = resource;
    const { ensure, creates } = params;
    if (ensure === 'absent') return [{ path: name, kind: 'owns', absent: true }];
    const needed = creates === undefined ? [name] : [name, creates];
    return [
      // It does not own these, since a `file` often gives them their mode.
      { kind: 'edits', find: () => needed },
      { kind: 'copies', find: (context) => sparedBy(resource, context) },
      copying(sourcesOf(params)),
    ];
  },

  relations(resource, { catalog }) {
    const { name, params } = resource;
    const { extract, extract_path: directory, creates, user, group, source } = settled(params);
    const after = (type: string, key: string | undefined): Relation[] => {
      const other = key === undefined ? undefined : catalog.find(type, key);
      return other ? [{ direction: 'after', other, why: `unpacks as ${key}` }] : [];
    };
    const own = source === undefined ? afterUsing(name, catalog) : afterParentOf(name, catalog);
    const sources = localSources(sourcesOf(params)).flatMap((each) => afterSource(each, { edits: true }, catalog));
    if (!extract || directory === undefined) return [...own, ...sources];
    return [
      ...own,
      ...sources,
      ...afterUsing(directory, catalog),
      ...(creates && isBeneath(creates, directory) ? afterFilesystems(creates, catalog) : []),
      ...after('User', user),
      ...after('Group', group),
      ...afterPackage(TOOLS, 'unpacks with it', catalog),
      ...(params.ensure === 'absent' ? [] : beforeContent(resource, catalog)),
    ];
  },

  plan: planArchive,

  *lastStep(context) {
    judgeCreates(context);
    yield* [];
  },

  undo: { takeBack: (record) => noteUndone(record) },

  describe(name, { host: { files } }) {
    if (!name?.startsWith('/')) return [];
    if (files.entry(files.resolve(name))?.kind !== 'file') return [{ title: name, parameters: { ensure: 'absent' } }];
    const checksum = files.digest(files.resolve(name), 'sha256');
    return [{ title: name, parameters: { ensure: 'present', checksum, checksum_type: 'sha256' } }];
  },
};
