// What a run asks of the server, before and after it applies the catalog.
import type { Source } from '../../catalog/source.ts';
import { listOf } from '../../common/collections.ts';
import { problemFrom, reasonOf } from '../../common/problem.ts';
import type { Attempt, CatalogSource, Conclusion, LazyCatalogOptions } from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import { modeOfNoopHost, type NoopHostMode } from '../../engine/noop-host.ts';
import { type CatalogOptions, type Prepared, prepare } from '../../engine/prepare.ts';
import { runSiteCommand } from '../../engine/site-command.ts';
import { puppetRelease } from '../../facts/puppet-release.ts';
import type { Site } from '../../host/web/web.ts';
import type { RunEvent } from '../../report/events.ts';
import { summaryText, summaryYaml } from '../../report/monitoring.ts';
import { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import { StateDirectory } from '../../store/state.ts';
import { RubyDelegate } from '../ruby/delegate.ts';
import { EarlyRuby } from '../ruby/early.ts';
import type { ServedCatalog } from './catalogs.ts';
import type { Client } from './client.ts';
import type { Identity } from './connection.ts';
import type { FactOptions } from './facts/index.ts';
import { NO_FILES, ServerFiles } from './files.ts';
import { Upkeep } from './identity/upkeep.ts';
import { writePuppetRecord } from './puppet-state.ts';
import { type ReportedResource, type ServerReport, sendReport } from './report.ts';
import { reportYaml } from './report-yaml.ts';
import { reportedResources } from './reported-resources.ts';
import { Retrieval } from './retrieval.ts';
import type { Settings } from './settings/index.ts';
import { formatAddress } from './settings/network.ts';

type Options = FactOptions & {
  catalogOptions: LazyCatalogOptions;
  settings: Settings;
  noop: boolean;
  jobId?: string;
  ruby?: boolean;
  stop: AbortSignal;
};

export class ServerSource implements CatalogSource {
  readonly site: Site;
  private readonly retrieval: Retrieval;
  private catalog: ServedCatalog | undefined;
  private files: ServerFiles | undefined;
  private hasPostrunFailed = false;
  private isDry: boolean;
  private fetched: { input: Promise<Source>; events: RunEvent[] } | undefined;

  constructor(
    private readonly client: Client,
    private readonly identity: Identity | Error,
    private readonly serverReport: ServerReport,
    private readonly options: Options,
  ) {
    const { network, identity: files } = options.settings;
    this.isDry = options.noop;
    this.retrieval = new Retrieval(client, options.settings, options);
    this.site = {
      proxyVariables: { ...process.env, ...network.proxyVariables },
      authorities: [files.caFile, ...(files.trustStore ? [files.trustStore] : [])],
    };
  }

  get file(): string {
    return `<catalog of ${this.retrieval.node}>`;
  }

  /** For a noop host: fetches the catalog ahead of the run. What goes wrong meanwhile is kept for the run to report. */
  async noopHostMode(stateDirectory: string): Promise<NoopHostMode> {
    const events: RunEvent[] = [];
    const reporter = new Reporter([{ write: (event) => events.push(event) }]);
    this.fetched = { input: this.fetch(new StateDirectory(stateDirectory, true, reporter.warn), reporter), events };
    await this.fetched.input.catch(() => {});
    const mode = modeOfNoopHost(this.catalog?.fields.resources);
    this.isDry = mode.noop;
    return mode;
  }

  async prepare({ directory, host, stop }: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined> {
    const { catalogOptions, noop } = this.options;
    for (const event of this.fetched?.events ?? []) reporter.emit(event);
    const early = this.options.ruby === false ? undefined : EarlyRuby.ifLikely(directory.path, stop);
    try {
      const input = await (this.fetched?.input ?? this.fetch(directory, reporter));
      return await prepare(input, this.adapt(await catalogOptions(), early), reporter, { host, noop, stop });
    } finally {
      early?.dismiss();
    }
  }

  private async fetch(directory: StateDirectory, reporter: Reporter): Promise<Source> {
    const { client, retrieval, identity: credentials } = this;
    if (credentials instanceof Error) throw credentials;
    await new Upkeep(client, credentials, this.options.settings.identity, directory, reporter.warn).run();
    this.catalog = await retrieval.retrieve(directory, reporter);
    const { text, fields, environment } = this.catalog;
    if (retrieval.cacheStatus !== 'on_failure') this.files = new ServerFiles(client, environment, fields);
    this.site.fileServer = this.files ?? NO_FILES;
    return { file: this.file, text };
  }

  /** Call after `fetch`. */
  private adapt(options: CatalogOptions, early: EarlyRuby | undefined): CatalogOptions {
    const { network, plugins } = this.options.settings;
    const { node, environment, forRuby: settings, facts } = this.retrieval;
    return {
      ...options,
      settings: { ...options.settings, server: network.servers.map(formatAddress), libdir: [plugins.libdir] },
      ruby:
        options.ruby instanceof RubyDelegate
          ? options.ruby.forServer({ node, environment, settings, facts }, early)
          : undefined,
    };
  }

  async accept({ directory, host }: RunEnvironment, reporter: Reporter): Promise<void> {
    // A change may alter what is served, as one on the server's own host can.
    host.listeners.push(({ kind }) => kind === 'remember' || this.files?.endReadingAhead());
    if (this.catalog && !this.options.noop) this.retrieval.keep(this.catalog, directory, reporter);
    await runSiteCommand('prerun_command', this.options.settings.run.prerunCommand, this.forCommands, reporter);
  }

  async conclude(_attempt: Attempt, _environment: RunEnvironment, reporter: Reporter): Promise<Conclusion> {
    this.files?.endReadingAhead();
    const { postrunCommand, resubmitFacts } = this.options.settings.run;
    if (this.hasIdentity) {
      await runSiteCommand('postrun_command', postrunCommand, this.forCommands, reporter).catch((error) => {
        reporter.problem(problemFrom(error));
        this.hasPostrunFailed = true;
      });
      if (resubmitFacts)
        await this.retrieval
          .resubmitFacts(reporter)
          .catch((error) => reporter.error(`the facts were not sent again: ${reasonOf(error)}`));
    }
    const { node, transaction, cacheStatus: cachedCatalog, seconds } = this.retrieval;
    const { chosen } = this.client;
    return {
      server: { address: chosen && formatAddress(chosen), node, transaction, cachedCatalog, seconds },
    };
  }

  async publish(run: RunReport, attempt: Attempt, reporter: Reporter): Promise<void> {
    const { settings } = this.options;
    const { node, environment, transaction, cacheStatus } = this.retrieval;
    const resources = reportedResources(attempt);
    this.writeRecords(run, resources, reporter);
    if (settings.run.summarize)
      for (const message of summaryText(run, this.puppetVersion))
        reporter.emit({ kind: 'note', isImportant: true, message });
    const { version = null, catalog_uuid, code_id } = this.catalog?.fields ?? {};
    const heading = {
      host: node,
      environment,
      puppet_version: this.puppetVersion,
      configuration_version: version,
      transaction_uuid: transaction,
      catalog_uuid,
      code_id,
      job_id: this.options.jobId,
      noop: this.options.noop,
      cached_catalog_status: cacheStatus,
      server_used: settings.network.servers.length > 1 ? run.server?.address : undefined,
    };
    const isIncomplete = run.status === 'refused' || run.status === 'interrupted' || this.hasPostrunFailed;
    const report = this.serverReport.build({
      run,
      resources,
      heading,
      isIncomplete,
      withUnchanged: settings.run.reportUnchanged,
    });
    writePuppetRecord(settings.puppetFiles.report, reportYaml(report), reporter.error);
    if (!this.hasIdentity || !settings.run.report) return;
    await sendReport(this.client, node, environment, report).catch((error) =>
      reporter.error(`the report was not sent: ${reasonOf(error)}`),
    );
  }

  private get puppetVersion(): string {
    return /"clientversion":"([^"]*)"/.exec(this.retrieval.facts ?? '')?.[1] ?? puppetRelease().version;
  }

  private get forCommands(): Options {
    return { ...this.options, noop: this.isDry };
  }

  private get hasIdentity(): boolean {
    return !(this.identity instanceof Error);
  }

  private writeRecords(run: RunReport, resources: ReportedResource[], { error }: Reporter): void {
    const { summary, classes, resources: resourceFile } = this.options.settings.puppetFiles;
    const { configuredEnvironment: initial, environment: converged, isEnvironmentKnown } = this.retrieval;
    writePuppetRecord(
      summary,
      summaryYaml(run, { version: this.puppetVersion, ...(isEnvironmentKnown && { initial, converged }) }),
      error,
    );
    if (run.status === 'refused') return;
    const lines = (items: unknown[]): string => `${items.join('\n')}\n`;
    if (classes) writePuppetRecord(classes, lines(listOf(this.catalog?.fields.classes)), error);
    if (resourceFile)
      writePuppetRecord(
        resourceFile,
        lines(resources.map(({ type, title }) => `${type.toLowerCase()}[${title}]`)),
        error,
      );
  }
}
