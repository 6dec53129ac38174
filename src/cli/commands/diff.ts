import { readVariableFile } from '../../catalog/written/variables.ts';
import { getOrCompute } from '../../common/collections.ts';
import { Failure } from '../../common/problem.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { factsFromFile } from '../../facts/written.ts';
import { checkoutsOf, inCheckout, pathInCheckout } from '../../features/diff/checkouts.ts';
import { compareCatalogs } from '../../features/diff/index.ts';
import { asJson, asMarkdown, asText } from '../../features/diff/render.ts';
import { isManifest } from '../../features/manifest/index.ts';
import { RubyDelegate } from '../../features/ruby/delegate.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { isTerminal, print, STDOUT } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { catalogOptionsFrom, hasStandIns } from '../flags.ts';
import { inspectFile, type ManifestFlags } from '../manifest-flags.ts';

/** Besides `--modulepath`, the flags that name a part of a checkout. */
const PATH_FLAGS = ['hieraConfig', 'environmentpath', 'basemodulepath', 'codedir'] as const;

interface DiffFlags extends ManifestFlags, Partial<Record<(typeof PATH_FLAGS)[number], string>> {
  format: string;
  detailedExitcodes?: boolean;
}

function flagsFor(own: string, checkouts: string[], flags: DiffFlags): DiffFlags {
  const placed = { ...flags, modulepath: flags.modulepath?.map((list) => inCheckout(list, own, checkouts)) };
  for (const name of PATH_FLAGS) placed[name] &&= inCheckout(placed[name], own, checkouts);
  const place = (file: string): string => pathInCheckout(file, own, checkouts);
  return { ...placed, facts: flags.facts && place(flags.facts), vars: flags.vars?.map(place) };
}

/** Both sides may name one pipe, which can be read only once. */
function readingOnce<T>(read: (file: string) => T): (file: string) => T {
  const known = new Map<string, T>();
  return (file) => getOrCompute(known, file, () => read(file));
}

export async function diff(old: string, wanted: string, flags: DiffFlags): Promise<number> {
  if (old === '-' && wanted === '-') throw new Failure('only one of the two catalogs can be read from stdin');
  const options = await catalogOptionsFrom({ ...flags, facts: undefined });
  const [variablesIn, factsIn] = [readingOnce(readVariableFile), readingOnce(factsFromFile)];
  const files = [old, wanted];
  const checkouts = checkoutsOf(
    old,
    wanted,
    files.every((file) => isManifest(file) && !file.endsWith('.pp')),
  );
  // One for both, so that it learns the secrets of both.
  const reporter = terminalReporter();
  const loaded: (Prepared | undefined)[] = [];
  for (const [index, file] of files.entries()) {
    const own = flagsFor(checkouts[index] as string, checkouts, flags);
    const adapted = {
      ...options,
      settings: { ...options.settings, modulepath: own.modulepath },
      ruby: RubyDelegate.from(own),
      variableFiles: own.vars?.map(variablesIn),
      facts: own.facts === undefined ? undefined : factsIn(own.facts),
      hasStandIns: hasStandIns(flags),
      isOnlyCompared: true,
    };
    // Beside manifests, a catalog has no use for their flags.
    const needsNone = !isManifest(file) && files.some(isManifest);
    loaded.push(await inspectFile(file, needsNone ? {} : own, adapted, reporter));
  }
  const [before, after] = loaded;
  if (!before || !after) return EXIT.refused;

  const differences = compareCatalogs(before, after, reporter);
  const isColoured = isTerminal(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  if (flags.format === 'json') print(asJson(differences));
  else print(flags.format === 'markdown' ? asMarkdown(differences) : asText(differences, isColoured));
  return flags.detailedExitcodes && differences.length > 0 ? EXIT.changed : EXIT.ok;
}
