import { validate } from '../../catalog/validate.ts';
import { type Format, formatWritten } from '../../catalog/written/output.ts';
import { unique } from '../../common/collections.ts';
import { Failure, type Problem } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import { canonicalType } from '../../common/type-names.ts';
import { withEnvironment } from '../../engine/environment.ts';
import { contextWithoutCatalog } from '../../engine/prepare.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, STDERR, writeOut } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import type { Described } from '../../sdk/capabilities.ts';
import type { DescribeContext, Provider } from '../../sdk/contract.ts';
import type { Providers } from '../../sdk/providers.ts';
import { SecretFiles } from '../../store/secret-files.ts';
import { type CatalogFlags, catalogOptionsFrom, environmentFrom, type HostFlags } from '../flags.ts';

/** What `describe` says of a name that the host does not know. */
const GONE: unknown[] = ['absent', 'purged'];
const NOT_THERE = [...GONE, 'stopped'];

const listIn = (words: string[]): string[] => words.flatMap((word) => word.split(',')).filter(Boolean);

function providerOf(name: string, providers: Providers): Provider {
  const provider = providers.find(canonicalType(name));
  if (provider?.describe) return provider;
  const types = providers.all().flatMap(({ type, describe }) => (describe ? type.toLowerCase() : []));
  throw new Failure(`the state of '${name}' cannot be read from the host`, {
    hint: didYouMean(name, types) ?? `these can: ${types.join(', ')}`,
  });
}

/** Whether the word after a type is another type, as in `user group`, and not a name, as in `service cron`. */
async function isFurtherType(word: string, first: Provider, context: DescribeContext): Promise<boolean> {
  const [type = ''] = listIn([word]);
  const second = context.catalog.providers.find(canonicalType(type));
  if (!second?.describe || first.naming?.namesLikeTypes?.includes(word)) return false;
  const quiet = { ...context, omit: (): void => {} };
  try {
    const named = (await first.describe?.(word, quiet)) ?? [];
    if (named.some(({ parameters }) => !NOT_THERE.includes(parameters.ensure))) return false;
    // Some types, such as file, can only be asked for a name.
    for (const provider of [first, second]) await provider.describe?.(undefined, quiet);
    return true;
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

async function selectionOf(
  first: string,
  rest: string[],
  providers: Providers,
  context: DescribeContext,
): Promise<{ types: Provider[]; names: string[] }> {
  const typesIn = (words: string[]): Provider[] => unique(listIn(words).map((name) => providerOf(name, providers)));
  const types = typesIn([first]);
  const [last = providerOf(first, providers), word] = [types.at(-1), rest[0]];
  if (word === undefined) return { types, names: [] };
  if (first.endsWith(',') || (await isFurtherType(word, last, context)))
    return { types: typesIn([first, ...rest]), names: [] };
  if (rest.slice(1).some((each) => /^\w+=/.test(each)))
    throw new Failure("'resource' changes nothing, and takes no parameters", { hint: 'apply a catalog instead' });
  if (providers.find(canonicalType(word))?.describe)
    writeOut(STDERR, `'${word}' is taken for a name; for the type, put a comma before it\n`);
  return { types, names: unique(rest) };
}

/** One resource that a catalog cannot hold would refuse all the others, or fail in every run. */
function isDeclarable(
  described: Described & { type: string },
  providers: Providers,
  context: DescribeContext,
): boolean {
  const parameters = Object.fromEntries(Object.entries(described.parameters).filter(([, each]) => each !== undefined));
  const declaration = { ...described, parameters, sensitive: [], place: { locate: () => ({ file: '' }) } };
  const problems: Problem[] = [];
  const [resource] = validate({ file: '', resources: [declaration], edges: [] }, providers, {}, problems);
  const problem = [...problems, ...(resource?.doomed ?? [])].find(({ severity }) => severity === 'error');
  if (problem) context.omit(`${described.type}[${described.title}]`, problem.message);
  return !problem;
}

interface Found {
  name: string | undefined;
  resource: Described & { type: string };
}

/** Applied later, an absent resource removes what has come since. So a name that one type has is absent from no other. */
function underNames(found: Found[], names: string[], warn: (message: string) => void): Found['resource'][] {
  const isThere = ({ resource }: Found): boolean => !GONE.includes(resource.parameters.ensure);
  const known = new Set(found.filter(isThere).map(({ name }) => name));
  for (const name of names.filter((each) => !known.has(each))) {
    const isListed = found.some((each) => each.name === name);
    warn(`nothing is named '${name}'${isListed ? ', so this catalog declares it absent' : ''}`);
  }
  return found.filter((each) => isThere(each) || !known.has(each.name)).map(({ resource }) => resource);
}

export async function describeResources(
  first: string,
  rest: string[],
  flags: HostFlags & CatalogFlags & { format: Format },
): Promise<number> {
  const options = await catalogOptionsFrom(flags);
  const { providers } = options;
  const reporter = terminalReporter();
  return withEnvironment(environmentFrom(flags), reporter, async ({ host, directory }) => {
    const secretFiles = new SecretFiles(directory);
    const context: DescribeContext = {
      ...contextWithoutCatalog(host, options),
      isSecret: (path, text) => secretFiles.hasUnderAnyName(path, host, text),
      omit: (what, why) => reporter.warn(`${what} is left out: ${why}`),
    };
    const { types, names } = await selectionOf(first, rest, providers, context);
    const found: Found[] = [];
    for (const provider of types) {
      for (const name of names.length > 0 ? names : [undefined]) {
        const described = (await provider.describe?.(name, context)) ?? [];
        for (const each of described) found.push({ name, resource: { type: provider.type, ...each } });
      }
    }
    // What was asked for by name is shown as it is.
    const resources =
      names.length > 0
        ? underNames(found, names, reporter.warn)
        : found.map(({ resource }) => resource).filter((each) => isDeclarable(each, providers, context));
    print(formatWritten(resources, flags.format));
    return EXIT.ok;
  });
}
