// Manifests as a source of catalogs. The host's Puppet library compiles them.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { DeclaredCatalog } from '../../catalog/declaration.ts';
import { type Input, noteInput, notingInputs } from '../../catalog/inputs.ts';
import type { Source } from '../../catalog/source.ts';
import type { Mapping } from '../../common/collections.ts';
import { Failure, problemFrom } from '../../common/problem.ts';
import { modeOfNoopHost, type NoopHostMode } from '../../engine/noop-host.ts';
import { type CatalogOptions, type Prepared, type Purpose, prepare } from '../../engine/prepare.ts';
import { requireWhole } from '../../engine/whole-inputs.ts';
import type { Reporter } from '../../report/reporter.ts';
import { RubyDelegate } from '../ruby/delegate.ts';
import { DEFAULT_RUBY_SECONDS, type RubyOptions } from '../ruby/options.ts';
import { filesRead, locationOf, reportMessages } from './compilation.ts';
import { Compiler, type CompilerOptions, type Configuration } from './compiler.ts';

const MANIFESTS_BENEATH = { isDeep: true, suffix: '.pp' };
/** The settings that name files, or lists of them. */
const NAMES_FILES = /(dir|path|config|_file)$/;

export interface ManifestOptions {
  /** Puppet's settings, by name. They beat puppet.conf. */
  settings?: Record<string, string>;
  modulepath?: string[];
  rubyTimeout?: number;
  stop?: AbortSignal;
}

export function isManifest(path: string): boolean {
  if (/\.(pp|json|ya?ml)$/i.test(path)) return path.endsWith('.pp');
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Ruby runs in another directory. What starts with a variable or a home is for Puppet to expand. */
function withAbsolutePaths([name, value]: [string, string]): [string, string] {
  const absolute = (path: string): string => (/^[^$~]/.test(path) ? resolve(path) : path);
  return [name, NAMES_FILES.test(name) ? value.split(':').map(absolute).join(':') : value];
}

export class Manifests {
  private readonly options: CompilerOptions;
  /** Started, and yet to compile. */
  private waiting: Compiler | undefined;
  /** How Ruby is to be set up for the last catalog that loaded. */
  private ruby: RubyOptions | undefined;

  /** `input` is the path of a file or a directory, or the code itself. */
  constructor(
    private readonly input: string | Source,
    { settings, modulepath, rubyTimeout = DEFAULT_RUBY_SECONDS, stop = new AbortController().signal }: ManifestOptions,
  ) {
    const given = Object.entries({ ...settings, ...(modulepath && { modulepath: modulepath.join(':') }) });
    this.options = { settings: Object.fromEntries(given.map(withAbsolutePaths)), timeoutSeconds: rubyTimeout, stop };
  }

  get file(): string {
    return typeof this.input === 'string' ? this.input : this.input.file;
  }

  /** What puppet.conf says of a run. Undefined if that cannot be had; `prepare` then says why. */
  async runSettings(): Promise<Configuration['settings'] | undefined> {
    this.waiting ??= new Compiler(this.options);
    return (await this.waiting.configure().catch(() => undefined))?.settings;
  }

  /** Whether the caller has given this setting, and not puppet.conf. */
  isGiven(setting: string): boolean {
    return setting in this.options.settings;
  }

  /** For a noop host. Call after `runSettings`; `prepare` goes on with this compile. */
  async noopHostMode(): Promise<NoopHostMode> {
    const compilation = await this.waiting?.compile(this.request(true)).catch(() => undefined);
    return modeOfNoopHost(compilation?.compiled && JSON.parse(compilation.compiled.text).resources);
  }

  /** Like the engine's `prepare`. Adds to `inputs` the files that the compile has looked at. */
  async prepare(
    options: CatalogOptions,
    reporter: Reporter,
    purpose: Purpose = {},
    inputs: Input[] = [],
  ): Promise<Prepared | undefined> {
    const compiler = this.waiting ?? new Compiler(this.options);
    this.waiting = undefined;
    try {
      const { text, ruby } = await this.compile(compiler, options, reporter, purpose, inputs);
      const adapted = adapt(options, { ...ruby, takeStarted: () => compiler.take() });
      const prepared = await prepare({ file: this.file, text }, adapted, reporter, { ...purpose, needsWhole: false });
      if (!prepared) return undefined;
      this.ruby = ruby;
      // Unless the catalog needs it, Ruby ends while the run goes on.
      const ending = compiler.close();
      const close = async (): Promise<void> => void (await Promise.all([prepared.close?.(), ending]));
      return { ...prepared, compiledFor: ruby.server, close };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      reporter.problem({ ...problemFrom(error), location: error.details.location ?? { file: this.file } });
      return undefined;
    } finally {
      await compiler.close();
    }
  }

  /** For the last catalog that `prepare` gave, without compiling. */
  prepareAgain(
    declared: DeclaredCatalog,
    options: CatalogOptions,
    reporter: Reporter,
    purpose: Purpose,
  ): ReturnType<typeof prepare> {
    return prepare(declared, this.ruby ? adapt(options, this.ruby) : options, reporter, purpose);
  }

  /** Ends a Ruby that `runSettings` started for a run that never came. */
  async close(): Promise<void> {
    await this.waiting?.close();
  }

  private request(noop: boolean | undefined): Mapping {
    const { input, file } = this;
    const what = typeof input === 'string' ? { path: resolve(input) } : { code: input.text };
    return { ...what, file, directory: process.cwd(), noop, stores: noop === false };
  }

  private async compile(
    compiler: Compiler,
    { facts }: CatalogOptions,
    reporter: Reporter,
    { noop, needsWhole }: Purpose,
    inputs: Input[],
  ): Promise<{ text: string; ruby: RubyOptions }> {
    const { input } = this;
    if (typeof input === 'string')
      notingInputs(inputs, () => noteInput(input, input.endsWith('.pp') ? undefined : MANIFESTS_BENEATH));
    const { flags, settings } = await compiler.configure();
    notingInputs(inputs, () => noteInput(settings.config));
    const compilation = await compiler.compile({ ...this.request(noop), facts });
    const { compiled, failure = { message: 'Puppet gave no catalog' }, modulepath } = compilation;
    inputs.push(...filesRead(compilation));
    if (needsWhole) requireWhole(inputs);
    reportMessages(compilation, reporter);
    if (!compiled) {
      // What was missing may yet come.
      for (const directory of modulepath) notingInputs(inputs, () => noteInput(directory, MANIFESTS_BENEATH));
      throw new Failure(failure.message, { location: locationOf(failure) });
    }
    const { text, node, environment } = compiled;
    const server = { node, environment, settings: flags };
    return { text, ruby: { modulepath, timeoutSeconds: this.options.timeoutSeconds, server } };
  }
}

function adapt(options: CatalogOptions, ruby: RubyOptions): CatalogOptions {
  return { ...options, settings: { ...options.settings, modulepath: ruby.modulepath }, ruby: new RubyDelegate(ruby) };
}
