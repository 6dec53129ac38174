// What can be known of sshd's config before the run, and which resources write it.
import {
  type Claim,
  isWithin,
  parentOf,
  type ReadContext,
  type Resource,
  unique,
  unlessFailing,
  wildcardToRegExp,
} from '../../../../src/sdk/index.ts';
import { candidatesFor, isServed, isWebSource } from '../../../shared/source-paths.ts';
import { includePattern, splitDirective } from '../sshd/config.ts';
import { ARGUMENT_FILES, possibleStarts } from '../sshd/daemons.ts';
import { DEFAULT_PATTERNS } from '../sshd/locations.ts';

interface ExpectedConfig {
  /** The resources that may change the config. */
  writers: Resource[];
  /** Their claims on its files. */
  claims: Claim[];
  /** Whether the run may write text that cannot be read beforehand, so that `patterns` may lack some. */
  hasUnknownText: boolean;
  patterns: string[];
  /** The config's own files, with wildcards, and those that hold sshd's arguments. */
  includes: string[];
}

/** Errors are passed over: the plan will meet the same ones, and report them on its resource. */
export function expectedConfig(context: ReadContext): ExpectedConfig {
  const { catalog, host } = context;
  return catalog.once('expected sshd config', () => {
    const known = new Map<Claim, string | undefined>();
    const patterns = new Set<string>();
    const asDeclared = (path: string): string =>
      catalog.paths
        .at(path)
        .map((claim) => declaredText(claim, context))
        .join('\n');
    const { configs, options } = possibleStarts(context, [(path) => host.files.readText(path), asDeclared]);
    const includes = new Set([...configs, ...ARGUMENT_FILES.keys()]);
    for (const include of includes) {
      const real = catalog.paths.resolve(include, true);
      const matcher = wildcardToRegExp(real);
      const fixed = real.replace(/[*?[].*/s, '');
      // A claim may be on the file, on a directory copied over it, or (for augeas) on a node inside it.
      const touches = ({ path, recursive }: Claim): boolean =>
        path === include ||
        (path.startsWith(fixed) && (matcher.test(path) || isWithin(path, real) || matcher.test(parentOf(path)))) ||
        (recursive === true && isWithin(real, path));
      const claims = catalog.paths.all.filter(touches);
      const copied = claims.flatMap(({ path, sources = [] }) =>
        sources
          .flatMap((source) => unlessFailing(() => candidatesFor(source, context)) ?? [])
          .map((source) => source + (isWithin(real, path) ? real.slice(path.length) : '')),
      );
      const files = [include, ...copied].flatMap((pattern) => unlessFailing(() => host.files.glob(pattern)) ?? []);
      for (const claim of claims) known.set(claim, declaredText(claim, context));
      const texts = [
        ...options,
        ...claims.flatMap((claim) => known.get(claim)),
        ...files.map((file) => unlessFailing(() => host.files.readText(file))),
      ];
      for (const line of texts.flatMap((text) => text?.match(/^[ \t]*(include|authorizedkeysfile)\b.*/gim) ?? [])) {
        const { keyword, words = [] } = unlessFailing(() => splitDirective(line, '')) ?? {};
        for (const word of words) if (keyword === 'include') includes.add(includePattern(word));
        for (const word of words) if (keyword === 'authorizedkeysfile') patterns.add(word);
      }
    }
    const packages = catalog.all('Package').filter(({ name }) => /^(openssh|ssh)(-server)?$/.test(name));
    return {
      writers: unique([...[...known.keys()].map(({ resource }) => resource), ...packages]),
      claims: [...known.keys()],
      hasUnknownText: [...known].some(
        ([{ kind, setsContent }, text]) => text === undefined && (setsContent || kind === 'edits'),
      ),
      patterns: unique([...patterns, ...DEFAULT_PATTERNS]),
      includes: [...includes],
    };
  });
}

/** The text that a claim puts in its file: all of it, or an edit's line. Undefined if only the run will tell. */
export function declaredText({ text, sources, resource }: Claim, context: ReadContext): string | undefined {
  const textOf = (content: unknown, from: string[] = []): string | undefined => {
    if (from.length === 0) return content?.toString();
    if (from.some((source) => isWebSource(source) || isServed(source, context))) return undefined;
    return unlessFailing(() =>
      from
        .flatMap((source) => candidatesFor(source, context))
        .map((path) => context.host.files.readText(path))
        .find((found) => found !== undefined),
    );
  };
  const fragments = resource.provider?.builtFrom?.(resource, context.catalog);
  if (!fragments) return textOf(text, sources);
  const texts = fragments.map(({ params }: Resource<{ content?: unknown; source?: string[] }>) =>
    textOf(params.content, params.source),
  );
  return texts.includes(undefined) ? undefined : texts.join('\n');
}
