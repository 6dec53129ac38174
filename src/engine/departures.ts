// Names what has left the catalog, and stays on the host.
import { getOrCompute, groupBy } from '../common/collections.ts';
import { rebased, selfAndAncestors } from '../common/paths.ts';
import { Interrupted } from '../common/problem.ts';
import type { LeftEvent } from '../report/events.ts';
import type { Provider, ReadContext, Resource } from '../sdk/contract.ts';
import type { Trace } from '../store/applied.ts';
import { partsOfRef, saysAbsent } from './traces.ts';

/** More of one type than this are folded into one line, which names the first few. */
const MOST_LINES = 10;
const NAMED_IN_FOLD = 3;

interface Staying {
  ref: string;
  shownAs: string;
  /** In place of its type's. */
  remedy?: string;
}

export class Departures {
  private readonly cluesByType = new Map<string, Set<string>>();

  /** `context` has the host as the run has left it, or would. */
  constructor(
    private readonly context: ReadContext,
    private readonly namesAll: boolean,
  ) {}

  async describe(departed: [string, Trace][]): Promise<LeftEvent[]> {
    const staying: Staying[] = [];
    for (const [ref, trace] of departed)
      if (await this.stays(ref, trace)) staying.push(trace.former ?? this.asWritten(ref, trace));
    return [...groupBy(staying, ({ ref }) => partsOfRef(ref).type)].flatMap(([type, all]) => this.linesFor(type, all));
  }

  private asWritten(ref: string, { instance }: Trace): Staying {
    if (!instance) return { ref, shownAs: ref };
    const { type, title } = partsOfRef(instance);
    const hasLeftToo = !this.context.catalog.find(type, title);
    const remedy = hasLeftToo ? `declare ${instance} with 'ensure: absent', if it takes that` : undefined;
    return { ref, shownAs: `${ref} of ${instance}`, remedy };
  }

  private linesFor(type: string, staying: Staying[]): LeftEvent[] {
    const refs = staying.map(({ ref }) => ref);
    const { isAccess, remedy = "declare it with 'ensure: absent'" } = this.providerOf(type)?.leftover ?? {};
    if (isAccess || this.namesAll || refs.length <= MOST_LINES)
      return staying.map(({ ref, shownAs, remedy: own }) => ({
        kind: 'left',
        resources: [ref],
        message: `${shownAs} has left the catalog, but stays on the host; to be rid of it, ${own ?? remedy}`,
      }));
    const named = staying.slice(0, NAMED_IN_FOLD).map(({ shownAs }) => shownAs);
    const some = `${named.join(', ')} and ${refs.length - NAMED_IN_FOLD} more`;
    const message = `${some} have left the catalog, but stay on the host; to be rid of one, ${staying[0]?.remedy ?? remedy}`;
    return [{ kind: 'left', resources: refs, message }];
  }

  /** What cannot be looked for is taken to stay. */
  private async stays(ref: string, trace: Trace): Promise<boolean> {
    const { type, title } = partsOfRef(ref);
    const { name = title, path, clues, isOpaque } = trace;
    const { context } = this;
    const provider = this.providerOf(type);
    try {
      if (path !== undefined) return !this.isOwned(path) && this.exists(path);
      if (clues && provider?.leftover?.isThere)
        return !this.cluesOf(type).has(JSON.stringify(clues)) && (await provider.leftover.isThere(clues, context));
      const heir = context.catalog.find(type, name);
      // A title alone manages nothing.
      if (heir && (heir.name === name || heir.title !== name)) return false;
      if (isOpaque || !provider?.describe) return true;
      let isOmitted = false;
      const omit = (): void => {
        isOmitted = true;
      };
      const found = await provider.describe(name, { ...context, isSecret: () => true, omit });
      return isOmitted || found.some(({ parameters }) => !saysAbsent(parameters));
    } catch (error) {
      return !(error instanceof Interrupted);
    }
  }

  private exists(path: string): boolean {
    const { files } = this.context.host;
    return files.entry(files.locate(path)) !== undefined;
  }

  /** By a resource of its own, or as a part of a tree that is copied. */
  private isOwned(path: string): boolean {
    const { paths } = this.context.catalog;
    const isCopied = (root: string): boolean =>
      paths
        .at(root)
        .flatMap(({ recursive, sources = [] }) => (recursive ? sources : []))
        .some((source) => !source.startsWith('/') || this.exists(rebased(path, root, source)));
    return paths.at(paths.resolve(path)).some(({ kind }) => kind !== 'edits') || selfAndAncestors(path).some(isCopied);
  }

  private cluesOf(type: string): Set<string> {
    const cluesOf = (resource: Resource): string => JSON.stringify(resource.provider?.leftover?.clues?.(resource));
    return getOrCompute(this.cluesByType, type, () => new Set(this.context.catalog.all(type).map(cluesOf)));
  }

  private providerOf(type: string): Provider | undefined {
    return this.context.catalog.providers.find(type);
  }
}
