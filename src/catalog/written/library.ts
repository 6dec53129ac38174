import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { append, isMapping } from '../../common/collections.ts';
import { Failure, formatLocation } from '../../common/problem.ts';
import { canonicalType } from '../../common/type-names.ts';
import { unwrapCompiled } from '../compiled.ts';
import type { Document } from '../document.ts';
import type { Keyring } from '../encrypted/keyring.ts';
import { LIMITS, MarkCount } from '../limits.ts';
import { parseWritten } from '../parse.ts';
import { readSource } from '../source.ts';
import { Cursor, type Diagnostics, LimitExceeded } from './cursor.ts';
import { type DataFile, readDataFile } from './data.ts';
import { filesMatching } from './include-patterns.ts';
import { isPlainMapping } from './literals.ts';
import { namesIn } from './placeholders.ts';
import { checkSignature } from './signature.ts';
import { standardFile } from './standard.ts';

const SECTIONS = ['resources', 'variables', 'data', 'defaults', 'defines', 'include', 'realize', 'collect'];
const NOTES = ['$schema', 'name', 'version', 'environment', 'description', 'tags'];

/** The sections of a written catalog and of all that it includes. An including file overrides what it includes. */
export class Library {
  readonly variables = new Map<string, Cursor>();
  /** Strongest first. */
  readonly data: DataFile[] = [];
  /** The directories that hold the catalog's files. */
  readonly directories: string[] = [];
  /** By type, weakest first. */
  readonly defaults: [string, Cursor][] = [];
  readonly defines = new Map<string, Cursor>();
  readonly resources: Cursor[] = [];
  readonly realize: Cursor[] = [];
  readonly collect: Cursor[] = [];
  private readonly read = new Set<string>();
  private readonly contents: unknown[] = [];
  private readonly declarations = new Map<string, Cursor[]>();
  private readonly dataNames = new Map<Cursor, string>();
  private readonly includedMarks = new MarkCount();
  private bytes = 0;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly keyring: Keyring,
    private readonly evaluate: (cursor: Cursor) => unknown,
  ) {}

  get fileCount(): number {
    return this.read.size;
  }

  /** The variables that the catalog declares or mentions, even in resources that `when` drops. */
  variableNames(): string[] {
    return [...this.declaredNames(), ...namesIn(this.contents)];
  }

  /** Under `variables`, or in a data file. */
  declaredNames(): string[] {
    return [...this.variables.keys(), ...this.data.flatMap(({ variables }) => [...(variables?.keys() ?? [])])];
  }

  /** The data files that were passed over. */
  absentData(): string[] {
    return this.data.flatMap(({ file, variables }) => (variables ? [] : file));
  }

  /** Where the catalog's files have it under `variables`, strongest first. */
  declarationsOf(name: string): Cursor[] {
    return this.declarations.get(name)?.toReversed() ?? [];
  }

  add(document: Document, including: string[] = []): void {
    const root = new Cursor(document);
    const { value, source } = document;
    if (!isMapping(value) || (including.length === 0 && Object.keys(value).every((key) => NOTES.includes(key)))) {
      throw root.failure("this is not a catalog: it has no 'resources'", 'the smallest catalog is {"resources": []}');
    }
    this.read.add(realPathOrName(source.file));
    this.contents.push(value);
    this.directories.push(dirname(source.file));
    this.bytes += source.text.length;
    if (this.bytes > LIMITS.bytes) throw new LimitExceeded('the included files pass the limit of 256 MiB');
    // Keys that start with "x-" or "." are places to keep YAML anchors.
    const anchors = Object.keys(value).filter((key) => /^(x-|[._])/.test(key));
    this.diagnostics.guard(() => root.mapping('a catalog', [...SECTIONS, ...NOTES, ...anchors]));

    const own = root.at('variables').members("'variables'");
    // Early, so that an include's pattern can use them; again later, so that they win.
    for (const [name, cursor] of own) if (!this.variables.has(name)) this.variables.set(name, cursor);
    for (const cursor of root.at('data').items()) this.addData(cursor);
    const chain = [...including, source.file];
    for (const cursor of root.at('include').items()) {
      if (isPlainMapping(cursor.value)) this.includeStandard(cursor, chain);
      else this.include(cursor, chain);
    }
    for (const [name, cursor] of own) {
      this.variables.set(name, cursor);
      append(this.declarations, name, cursor);
    }
    if (including.length === 0) this.requireSettledData();

    for (const [type, cursor] of root.at('defaults').members("'defaults'"))
      this.defaults.push([canonicalType(type), cursor]);
    for (const [name, cursor] of root.at('defines').members("'defines'"))
      this.diagnostics.guard(() => this.define(name, cursor));
    const resources = root.at('resources');
    if (resources.isSet && !Array.isArray(resources.value)) throw resources.failure("'resources' must be a list");
    for (const cursor of resources.items()) this.resources.push(cursor);
    for (const cursor of root.at('realize').items()) this.realize.push(cursor);
    for (const cursor of root.at('collect').items()) this.collect.push(cursor);
  }

  private nameAt(cursor: Cursor, complaint: string): string {
    const name = this.evaluate(cursor);
    if (typeof name !== 'string' || name === '') throw cursor.failure(complaint);
    return name;
  }

  private addData(cursor: Cursor): void {
    const name = this.nameAt(cursor, "'data' takes the names of files, which cannot be secret");
    const climbs = (text: unknown): number =>
      String(text)
        .split('/')
        .filter((part) => part === '..').length;
    if (climbs(name) > climbs(cursor.value))
      throw cursor.failure(`a variable leads this name out of its folder: ${name}`);
    this.dataNames.set(cursor, name);
    const file = isAbsolute(name) ? name : join(dirname(cursor.document.source.file), name);
    this.data.push(readDataFile(file, cursor, this.keyring));
  }

  /** A data file's name must not change once it is read, or a host could have one role and the data of another. */
  private requireSettledData(): void {
    for (const [cursor, name] of this.dataNames) {
      if (this.evaluate(cursor) === name) continue;
      const hint = 'set that variable in an earlier data file, or only under `variables`';
      throw cursor.failure(`this was read as ${name}, but a later file changes a variable in its name`, hint);
    }
  }

  private define(name: string, cursor: Cursor): void {
    const earlier = this.defines.get(canonicalType(name));
    if (earlier) throw cursor.failure(`the type '${name}' is already defined at ${formatLocation(earlier.locate())}`);
    this.defines.set(canonicalType(name), cursor);
    if (!/^\w[\w:-]*$/.test(name)) throw cursor.failure(`'${name}' cannot be the name of a type`);
    cursor.mapping(`the define '${name}'`, ['title', 'parameters', 'variables', 'resources', 'realize', 'description']);
    checkSignature(cursor);
  }

  private includeStandard(entry: Cursor, chain: string[]): void {
    entry.mapping("an entry of 'include'", ['library']);
    const complaint = "'library' takes the names of the standard library's defines";
    if (!entry.at('library').isSet) throw entry.failure(complaint);
    for (const cursor of entry.at('library').items()) {
      const file = standardFile(this.nameAt(cursor, complaint), cursor);
      if (!this.read.has(realPathOrName(file))) this.add(readIncluded(file, file, cursor, this.includedMarks), chain);
    }
  }

  private include(cursor: Cursor, chain: string[]): void {
    const pattern = this.nameAt(cursor, "'include' takes file names or patterns");
    const directory = dirname(cursor.document.source.file);
    const matches = filesMatching(pattern, directory, cursor);
    const files = (matches ?? [pattern]).map((match) => (isAbsolute(match) ? match : join(directory, match)));
    const isIncluder = (file: string): boolean =>
      chain.some((includer) => realPathOrName(includer) === realPathOrName(file));
    // A purge would take all that the missing files declare.
    if (matches && files.every(isIncluder)) {
      const hint = "correct the pattern, or add a file with 'resources: []' if there is nothing to include yet";
      throw cursor.failure(`'${pattern}' matches no ${files.length > 0 ? 'other ' : ''}file`, hint);
    }
    for (const file of files) {
      // A glob may well match the file it is in; naming an includer outright is a mistake.
      if (!matches && isIncluder(file)) {
        const loop = [...chain, file].join(' -> ');
        throw cursor.failure(`include loop, which would pass the nesting limit of ${LIMITS.nesting}: ${loop}`);
      }
      if (this.read.has(realPathOrName(file))) continue;
      if (chain.length >= LIMITS.nesting)
        throw cursor.failure(`includes nest deeper than the limit of ${LIMITS.nesting}`);
      this.add(readIncluded(file, pattern, cursor, this.includedMarks), chain);
    }
  }
}

function readIncluded(file: string, written: string, cursor: Cursor, marks: MarkCount): Document {
  if (existsSync(file) && statSync(file).isDirectory())
    throw cursor.failure(
      `cannot include ${file}: it is a directory`,
      `to include its files, write '${written.replace(/\/+$/, '')}/*.yaml'`,
    );
  try {
    // To open a FIFO would be to wait for a writer.
    if (existsSync(file) && !statSync(file).isFile()) throw new Failure('it is not a regular file');
    const document = parseWritten(readSource(file), marks);
    if (unwrapCompiled(document)) throw new Failure('it is a compiled catalog');
    return document;
  } catch (error) {
    if (!(error instanceof Failure) || error.details.location?.line) throw error;
    throw cursor.failure(`cannot include ${file}: ${error.message}`);
  }
}

function realPathOrName(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}
