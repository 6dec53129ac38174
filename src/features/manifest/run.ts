// A run of manifests, which puppet.conf has its say in.
import { problemFrom } from '../../common/problem.ts';
import type { CatalogSource, LazyCatalogOptions } from '../../engine/catalog-source.ts';
import type { RunOptions } from '../../engine/run.ts';
import { runSiteCommand } from '../../engine/site-command.ts';
import { summaryText } from '../../report/monitoring.ts';
import type { Configuration } from './compiler.ts';
import type { Manifests } from './index.ts';

/** What the caller has decided, and so puppet.conf does not. */
export interface RunChoices {
  noop?: boolean;
  showDiff?: boolean;
  tags?: string[];
  skipTags?: string[];
}

const tagsIn = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);

/** What puppet.conf makes of `options`. Empty if it cannot be read. */
export async function fromPuppetConf(
  options: RunOptions,
  given: RunChoices,
  manifests: Manifests,
): Promise<Partial<RunOptions>> {
  const settings = await manifests.runSettings();
  if (!settings) return {};
  const isNoop = given.noop === undefined && settings.noop;
  const isNoopHost = isNoop && !manifests.isGiven('noop');
  const mode = isNoopHost ? await manifests.noopHostMode() : { noop: isNoop, isNoopByDefault: false };
  return {
    noop: options.noop || mode.noop,
    isNoopHost,
    isNoopByDefault: mode.isNoopByDefault,
    evaltrace: settings.evaltrace,
    showDiff: given.showDiff ?? (settings.show_diff || options.showDiff),
    tags: given.tags ?? tagsIn(settings.tags),
    skipTags: given.skipTags ?? tagsIn(settings.skip_tags),
    ignoreSchedules: options.ignoreSchedules ?? settings.ignoreschedules,
  };
}

export function manifestSource(
  manifests: Manifests,
  { catalogOptions, noop }: { catalogOptions: LazyCatalogOptions; noop: boolean },
): CatalogSource {
  let settings: Configuration['settings'] | undefined;
  let postrun: string | undefined;
  return {
    file: manifests.file,
    async prepare({ host, stop }, reporter) {
      settings = await manifests.runSettings();
      const purpose = { host, noop, stop, needsWhole: true };
      return manifests.prepare(await catalogOptions(), reporter, purpose);
    },
    async accept({ stop }, reporter) {
      postrun = settings?.postrun_command || undefined;
      await runSiteCommand('prerun_command', settings?.prerun_command || undefined, { noop, stop }, reporter);
    },
    async conclude(_attempt, { stop }, reporter) {
      await runSiteCommand('postrun_command', postrun, { noop, stop }, reporter).catch((error) =>
        reporter.problem(problemFrom(error)),
      );
      return {};
    },
    async publish(report, _attempt, reporter) {
      for (const message of settings?.summarize ? summaryText(report, settings.version) : [])
        reporter.emit({ kind: 'note', isImportant: true, message });
    },
  };
}
