import { type Entry, Failure, Missing, type ReadContext, requireMounted } from '../../../src/sdk/index.ts';
import { candidatesFor, localSources } from './source-paths.ts';

export interface Source {
  /** A real path. */
  path: string;
  entry: Entry;
}

/** The sources that exist, in order: only the first unless `all`. Throws if there is none. */
export function findSources(
  sources: string[],
  context: ReadContext,
  options: { follow: boolean; all?: boolean },
): [Source, ...Source[]] {
  const { files } = context.host;
  const found: Source[] = [];
  for (const candidate of sources.flatMap((source) => candidatesFor(source, context))) {
    const path = options.follow ? files.resolve(candidate) : files.locate(candidate);
    requireMounted(path, context);
    const entry = files.entry(path);
    if (entry?.kind === 'special') throw new Failure(`the source ${candidate} is a device, FIFO or socket`);
    if (entry) found.push({ path, entry });
    if (entry && !options.all) break;
  }
  const [first, ...others] = found;
  if (first) return [first, ...others];
  const needsModules = !context.settings.modulepath && localSources(sources).length < sources.length;
  throw new Missing(`the source does not exist: ${sources.join(', ')}`, {
    hint: needsModules ? 'give the directory of the modules with --modulepath' : undefined,
  });
}
