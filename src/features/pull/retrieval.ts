// From a node's identity to the catalog that it is to apply: environment, plug-ins, facts, and the cache.
import { randomUUID } from 'node:crypto';
import { elapsed } from '../../common/clock.ts';
import { Failure, Interrupted, problemFrom, reasonOf, Unreachable } from '../../common/problem.ts';
import { collectFacts } from '../../facts/index.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { CacheStatus } from '../../report/run-report.ts';
import type { StateDirectory } from '../../store/state.ts';
import { CatalogCache } from './cached-catalog.ts';
import { type Question, requestCatalog, requestEnvironment, type ServedCatalog, submitFacts } from './catalogs.ts';
import type { Client } from './client.ts';
import { startFacter } from './facts/facter.ts';
import { type FactOptions, gatherFacts, type HeadStart } from './facts/index.ts';
import { MissingEnvironment, ServerFiles } from './files.ts';
import { syncPlugins } from './plugins.ts';
import { lastEnvironment } from './puppet-state.ts';
import { DEFAULTS } from './settings/defaults.ts';
import type { Settings } from './settings/index.ts';

const MOST_SWITCHES = 4;

/** A failure for which the cached catalog is not used: the host or its settings must change first. */
class Refusal extends Failure {}

export class Retrieval implements Question {
  node: string;
  environment: string;
  readonly configuredEnvironment: string;
  readonly transaction = randomUUID();
  readonly jobId: string | undefined;
  cacheStatus: CacheStatus = 'not_used';
  /** The facts as JSON, once they have been gathered. */
  facts: string | undefined;
  /** The time that each phase took, by Puppet's name for it. */
  readonly seconds = { plugin_sync: 0, fact_generation: 0, config_retrieval: 0 };
  private headStart: HeadStart | undefined;
  /** Whether the environment is more than a guess, and so worth starting from next time. */
  isEnvironmentKnown: boolean;
  /** Whether the environment that puppet.conf names has got this node a catalog before. */
  private readonly isEnvironmentProven: boolean;

  constructor(
    private readonly client: Client,
    private readonly settings: Settings,
    private readonly options: FactOptions & { stop: AbortSignal; jobId?: string },
  ) {
    const { node, environment, useLastEnvironment } = settings.catalog;
    this.jobId = options.jobId;
    const last = this.mayStartElsewhere ? lastEnvironment(settings.puppetFiles.summary.path, environment) : undefined;
    this.isEnvironmentProven = last !== undefined;
    this.node = node;
    this.configuredEnvironment = environment;
    this.environment = (useLastEnvironment ? last : undefined) ?? environment;
    this.isEnvironmentKnown = !this.mayStartElsewhere || (useLastEnvironment && last !== undefined);
  }

  /** Flags for Puppet's library. */
  get forRuby(): string[] {
    const { host, port } = this.client.chosen ?? {};
    const server = host ? [`--server=${host}`, `--serverport=${port}`, '--server_list='] : [];
    return [...this.settings.forRuby, ...server, `--environment=${this.environment}`];
  }

  async retrieve(directory: StateDirectory, reporter: Reporter): Promise<ServedCatalog> {
    const { useCache, useCacheOnFailure, isEnvironmentStrict, nodeFact } = this.settings.catalog;
    if (nodeFact) await this.gatherFacts(reporter, useCache);
    const pinned = useCache ? this.cache(directory)?.load() : undefined;
    if (pinned) {
      if (isEnvironmentStrict && pinned.environment !== this.environment) throw this.tooStrictFor(pinned.environment);
      if (this.settings.catalog.isEnvironmentFlag && pinned.environment !== this.environment)
        reporter.warn(
          `the cached catalog is for the environment '${pinned.environment}', and not '${this.environment}'`,
        );
      this.environment = pinned.environment;
      this.cacheStatus = 'explicitly_requested';
      return pinned;
    }
    this.startOnFacts();
    try {
      return await this.fromServer(reporter);
    } catch (error) {
      if (!useCacheOnFailure || !(error instanceof Failure) || error instanceof Interrupted || error instanceof Refusal)
        throw error;
      reporter.problem(problemFrom(error));
    } finally {
      await this.takeHeadStart()?.facter?.cancel();
    }
    const cached = this.cache(directory)?.load();
    if (!cached) throw new Failure(`there is no cached catalog for ${this.node} to apply instead`);
    if (this.mayStartElsewhere && !this.isEnvironmentKnown && cached.configured === this.configuredEnvironment)
      this.environment = cached.environment;
    if (cached.environment !== this.environment)
      throw new Failure(
        `the cached catalog is not applied, because it is for '${cached.environment}' and not '${this.environment}'`,
      );
    reporter.warn(`applying the cached catalog of ${cached.savedAt.toISOString()}`);
    this.cacheStatus = 'on_failure';
    return cached;
  }

  /** Caches a catalog. Call it only once the catalog has loaded and passed validation. */
  keep(catalog: ServedCatalog, directory: StateDirectory, { warn }: Reporter): void {
    const configured = this.mayStartElsewhere ? this.configuredEnvironment : undefined;
    if (this.cacheStatus === 'not_used') this.cache(directory)?.save(catalog, configured, warn);
  }

  async resubmitFacts(reporter: Reporter): Promise<void> {
    await submitFacts(this.client, this, await this.gatherFacts(reporter));
  }

  private get mayStartElsewhere(): boolean {
    return !this.settings.catalog.isEnvironmentFlag && !this.settings.catalog.isEnvironmentStrict;
  }

  private cache(directory: StateDirectory): CatalogCache | undefined {
    const { catalog, puppetFiles } = this.settings;
    return catalog.keepCache ? new CatalogCache(this.node, directory, puppetFiles.catalogs) : undefined;
  }

  private async fromServer(reporter: Reporter): Promise<ServedCatalog> {
    if (!this.isEnvironmentKnown) this.environment = (await requestEnvironment(this.client, this)) ?? this.environment;
    for (let switches = 0; switches <= MOST_SWITCHES; switches++) {
      const missing = await this.syncPlugins(reporter);
      if (missing && !this.mayStartElsewhere) {
        this.isEnvironmentKnown = false;
        throw missing;
      }
      if (missing && switches === 0 && this.environment !== this.configuredEnvironment) {
        this.environment = this.configuredEnvironment;
        continue;
      }
      const facts = await this.gatherFacts(reporter);
      const catalog = await this.timed('config_retrieval', () => requestCatalog(this.client, this, facts));
      if (missing && !(await this.mayFollow(catalog))) throw missing;
      this.isEnvironmentKnown = true;
      if (catalog.environment === this.environment) return catalog;
      if (this.settings.catalog.isEnvironmentStrict) throw this.tooStrictFor(catalog.environment);
      const message = `the server puts this node in the environment '${catalog.environment}', and not in '${this.environment}'`;
      if (missing) reporter.warn(`${missing.message}, and puts this node in '${catalog.environment}'`);
      else if (this.settings.catalog.isEnvironmentFlag) reporter.warn(message);
      else reporter.emit({ kind: 'note', message });
      this.environment = catalog.environment;
    }
    throw new Refusal(`the server has moved this node to another environment ${MOST_SWITCHES + 1} times in one run`);
  }

  /**
   * For an environment that it lacks, a server compiles its default one, which a misspelt name must not get.
   * A classifier that chooses the default one looks just the same, so only the node's past tells the two apart.
   */
  private async mayFollow({ environment, fields }: ServedCatalog): Promise<boolean> {
    if (environment === this.environment) return false;
    // A classifier's redirection has no resources.
    if (this.isEnvironmentProven || (fields.resources as unknown[]).length === 0) return true;
    if (environment === DEFAULTS.environment) return false;
    const { node, configuredEnvironment, transaction } = this;
    const question = { node, configuredEnvironment, transaction, environment: DEFAULTS.environment };
    return (await requestEnvironment(this.client, question)) === environment;
  }

  private startOnFacts(): void {
    const headStart: HeadStart = { facter: this.options.facter === false ? undefined : startFacter(this.options.stop) };
    this.headStart = headStart;
    if (headStart.facter) return;
    this.client.idleWork.push(() => {
      try {
        headStart.groups = collectFacts();
      } catch {
        // The facts are read again when they are needed, and the error is reported then.
      }
    });
  }

  private takeHeadStart(): HeadStart | undefined {
    const { headStart } = this;
    this.headStart = undefined;
    return headStart;
  }

  private async timed<T>(phase: keyof Retrieval['seconds'], work: () => Promise<T>): Promise<T> {
    const started = elapsed();
    try {
      return await work();
    } finally {
      this.seconds[phase] = Number((this.seconds[phase] + (elapsed() - started) / 1000).toFixed(6));
    }
  }

  private tooStrictFor(environment: string): Failure {
    return new Refusal(
      `the catalog is for the environment '${environment}', but strict_environment_mode asks for '${this.environment}'`,
    );
  }

  private async syncPlugins(reporter: Reporter): Promise<MissingEnvironment | undefined> {
    try {
      const changes = await this.timed('plugin_sync', () =>
        syncPlugins(new ServerFiles(this.client, this.environment), this.settings.plugins),
      );
      if (changes > 0) reporter.emit({ kind: 'note', message: `plug-ins that changed: ${changes}` });
    } catch (error) {
      if (error instanceof MissingEnvironment) return error;
      if (!this.settings.plugins.ignoreErrors || error instanceof Interrupted || error instanceof Unreachable)
        throw error;
      reporter.warn(`going on with the plug-ins as they are: ${reasonOf(error)}`);
    }
    return undefined;
  }

  private async gatherFacts({ warn }: Reporter, onlyForName = false): Promise<string> {
    const { environment, forRuby, options } = this;
    const allowMissingFacts = options.allowMissingFacts || onlyForName;
    try {
      this.facts = await this.timed('fact_generation', () =>
        gatherFacts(this.settings, {
          ...options,
          allowMissingFacts,
          environment,
          forRuby,
          warn,
          headStart: this.takeHeadStart(),
        }),
      );
    } catch (error) {
      throw error instanceof Failure && !(error instanceof Interrupted)
        ? new Refusal(error.message, error.details)
        : error;
    }
    const { nodeFact } = this.settings.catalog;
    const name: unknown = nodeFact ? JSON.parse(this.facts)[nodeFact] : this.node;
    if (typeof name !== 'string' || !/^[^/\0]+$/.test(name))
      throw new Refusal(`node_name_fact is '${nodeFact}', but that fact is missing, or is no name`, {
        hint: this.settings.plugins.legacyFacts ? undefined : 'a legacy fact needs include_legacy_facts = true',
      });
    this.node = name;
    return this.facts;
  }
}
