import { resolve } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { providers as builtIn, checkFor } from '../../providers/index.ts';
import { declaredBy } from '../catalog/additions.ts';
import { withDefinitions } from '../catalog/definitions.ts';
import { unique } from '../common/collections.ts';
import { fileSource } from '../engine/catalog-source.ts';
import type { CatalogOptions } from '../engine/prepare.ts';
import { isManifest, Manifests } from '../features/manifest/index.ts';
import { fromPuppetConf, manifestSource } from '../features/manifest/run.ts';
import { type GuardedRunOptions, performGuardedRun } from '../features/rollback/index.ts';
import { RubyDelegate } from '../features/ruby/delegate.ts';
import { defaultStateDirectory } from '../host/files/own-files.ts';
import type { RunEvent, Sink } from '../report/events.ts';
import type { RunReport } from '../report/run-report.ts';
import { backupLimitsFrom } from '../store/backups.ts';
import { type ApplyOptions, checkOptions } from './options.ts';

/**
 * Applies a catalog, given as a path or as the catalog itself, or the manifests at a path. Whatever goes wrong with the
 * catalog or the host is in the report. It rejects only for a mistake in the call, or with what `onEvent` threw, once
 * the run has ended.
 */
export async function apply(catalog: string | object, options: ApplyOptions = {}): Promise<RunReport> {
  // A worker can neither set its umask nor take on a user's rights.
  if (!isMainThread) throw new Error('apply() must be called on the main thread');
  if (!catalog || (typeof catalog !== 'string' && typeof catalog !== 'object'))
    throw new Error('apply() needs a catalog: its path, or the catalog itself');
  checkOptions(options);
  const { signal, onEvent } = options;
  const catalogOptions: CatalogOptions = {
    providers: withDefinitions(builtIn, options.providers ?? []),
    settings: { modulepath: options.modulepath, 'sshd-config': options.sshdConfig },
    identities: options.identities,
    variables: JSON.parse(JSON.stringify(options.variables ?? {})),
    skipUnsupported: options.skipUnsupported,
    ruby: RubyDelegate.from(options),
    additions: unique(options.checks ?? []).map((command) => declaredBy('<checks>', checkFor(command))),
  };
  const controller = new AbortController();
  const runOptions: GuardedRunOptions = {
    catalogOptions: () => catalogOptions,
    noop: options.noop === true,
    showDiff: options.showDiff === true,
    tags: options.tags ?? [],
    skipTags: options.skipTags ?? [],
    ignoreSchedules: options.ignoreSchedules,
    stateDirectory: resolve(options.stateDir ?? defaultStateDirectory()),
    waitForLockSeconds: options.waitForLock,
    probeSeconds: options.probeTimeout,
    rollback: options.rollback,
    confirmSeconds: options.confirm,
    backup: options.backup,
    backupLimits: backupLimitsFrom(options),
    stop: controller.signal,
  };
  const thrown: unknown[] = [];
  const handlers = new Set<Promise<unknown>>();
  const write = (event: RunEvent): void => {
    const handler = (async () => onEvent?.(structuredClone(event)))().catch((error) => thrown.push(error));
    handlers.add(handler);
    void handler.then(() => handlers.delete(handler));
  };
  const interrupt = (): void => controller.abort('its caller');
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  const report = await perform(catalog, runOptions, options, { write }).finally(() =>
    signal?.removeEventListener('abort', interrupt),
  );
  await Promise.all(handlers);
  if (thrown.length > 0) throw thrown[0];
  return report;
}

async function perform(
  catalog: string | object,
  options: GuardedRunOptions,
  given: ApplyOptions,
  sink: Sink,
): Promise<RunReport> {
  if (typeof catalog !== 'string' || !isManifest(catalog)) {
    if (given.puppetSettings) throw new Error('apply() takes puppetSettings only with manifests');
    const input =
      typeof catalog === 'string' ? catalog : { file: '<object>', text: JSON.stringify(catalog, undefined, 2) };
    return performGuardedRun(fileSource(input, options), options, sink);
  }
  const manifests = new Manifests(catalog, { ...given, settings: given.puppetSettings, stop: options.stop });
  const configured = { ...options, ...(await fromPuppetConf(options, given, manifests)) };
  return performGuardedRun(manifestSource(manifests, configured), configured, sink).finally(() => manifests.close());
}
