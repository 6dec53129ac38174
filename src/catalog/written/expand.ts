// The one pure step from a written catalog to the flat list that a compiled one gives.
import { groupBy, isMapping, listOf, type Mapping } from '../../common/collections.ts';
import { formatLocation, type Problem } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import type { DeclaredCatalog, SecretTest } from '../declaration.ts';
import type { Document } from '../document.ts';
import type { Keyring } from '../encrypted/keyring.ts';
import { LIMITS } from '../limits.ts';
import { formatReference, reference } from '../reference.ts';
import { Collector, unknownTagsOf } from './collector.ts';
import { CollectorIndex } from './collector-index.ts';
import { conditionHolds, valueHolds } from './conditions.ts';
import { Cursor, Diagnostics, LimitExceeded } from './cursor.ts';
import { explain } from './explain.ts';
import { flatten } from './flatten.ts';
import { Globals } from './globals.ts';
import { type BuiltInType, type BuiltInTypes, Item } from './item.ts';
import { Library } from './library.ts';
import { TemplateFailure } from './liquid/errors.ts';
import { multiply, runaway } from './loops.ts';
import { ORDER_KEYS, preferredOrder } from './preferred-order.ts';
import { Realizer } from './realizer.ts';
import { Registry } from './registry.ts';
import type { Scope } from './scope.ts';
import { conform, issuesOf } from './signature.ts';
import type { Overrides } from './variables.ts';

const RESOURCE_KEYS = [
  'type',
  'title',
  'parameters',
  'for_each',
  'when',
  'virtual',
  'sensitive_parameters',
  'tags',
  ...ORDER_KEYS,
];
/** What a compiler adds, accepted so that resources can be pasted from its output. */
const ENTRY_KEYS = [...RESOURCE_KEYS, 'file', 'line', 'kind', 'exported'];

export interface ExpansionOptions {
  types: BuiltInTypes;
  /** The parameters that every type has. */
  metaparameters: string[];
  variables: Overrides;
  keyring: Keyring;
  facts(): Mapping;
}

interface Expanded {
  catalog: DeclaredCatalog;
  selfContained: boolean;
}

export function expandWritten(document: Document, options: ExpansionOptions, problems: Problem[]): Expanded {
  return new Expansion(options, new Diagnostics(problems)).run(document);
}

class Expansion {
  private readonly library: Library;
  private readonly globals: Globals;
  private readonly registry = new Registry();
  private readonly realizer: Realizer;
  private defaults = new Map<string, [string, Cursor][]>();
  private collectors = new CollectorIndex([]);
  private room = LIMITS.resources;

  constructor(
    private readonly options: ExpansionOptions,
    private readonly diagnostics: Diagnostics,
  ) {
    this.globals = new Globals(() => this.library, options.variables, options.facts);
    this.library = new Library(diagnostics, options.keyring, (cursor) => {
      this.globals.reconsider();
      const name = this.globals.scope.evaluate(cursor);
      this.globals.reconsider();
      return name;
    });
    const collectorAt = (query: unknown, cursor: Cursor, scope: Scope): Collector =>
      this.collectorAt(query, cursor, scope);
    this.realizer = new Realizer(this.registry, diagnostics, (item) => this.apply(item), collectorAt);
  }

  run(document: Document): Expanded {
    const { library, diagnostics, realizer } = this;
    const { scope } = this.globals;
    library.add(document);
    for (const [type, cursor] of library.defines) {
      diagnostics.guard(() => {
        if (this.builtIn(type) || /^(Class|Stage|Node)$/.test(type)) {
          throw cursor.failure(`${type} is a built-in type, so it cannot be defined`);
        }
      });
    }
    for (const [type, cursor] of library.defaults) diagnostics.guard(() => this.parametersOf(type, cursor, scope));
    this.defaults = groupBy(library.defaults, ([type]) => type);
    const collectors: Collector[] = [];
    for (const cursor of library.collect)
      diagnostics.guard(() => collectors.push(this.collectorAt(scope.evaluate(cursor), cursor, scope)));
    this.collectors = new CollectorIndex(collectors);

    for (const entry of library.resources) this.expandEntry(entry, scope, undefined);
    for (const cursor of library.realize) diagnostics.guard(() => realizer.demand(cursor, scope));
    realizer.settle();
    const idle = [...collectors.filter(({ hasMatched }) => !hasMatched), ...realizer.idleCollectors];
    for (const warning of unknownTagsOf(idle, this.registry.items)) diagnostics.add(warning);

    const { resources, edges } = flatten(this.registry, realizer, library, diagnostics);
    const order = preferredOrder(this.registry, diagnostics, this.collectorAt.bind(this));
    const { version, environment } = document.value as Mapping;
    const catalog = {
      file: document.source.file,
      version: version === undefined ? undefined : String(version),
      environment: environment === undefined ? undefined : String(environment),
      resources,
      edges: edges.concat(order),
      variableNames: () => [...library.variableNames(), ...this.globals.lookedUp],
      explain: (name: string, isSecret: SecretTest) =>
        explain(name, isSecret, new Cursor(document), this.globals, library),
    };
    return {
      catalog,
      selfContained: library.fileCount === 1 && library.data.length === 0 && !this.globals.usedOutside,
    };
  }

  private expandEntry(entry: Cursor, outer: Scope, holder: Item | undefined): void {
    this.diagnostics.guard(() => {
      const written = this.checkShape(entry, outer);
      const scopes = 'for_each' in written ? multiply(entry.at('for_each'), outer, this.room) : [outer];
      // Combinations count at once, and so do those that `when` drops, or a runaway loop could hide behind it.
      this.count(scopes.length, entry, outer);
      for (const scope of scopes) {
        this.diagnostics.guard(() => {
          const titles = conditionHolds(entry.at('when'), scope) ? listOf(scope.evaluate(entry.at('title'))) : [];
          this.count(Math.max(0, titles.length - 1), entry, scope);
          for (const title of titles) this.declare(entry, title, scope, holder);
        });
      }
    });
  }

  private count(resources: number, entry: Cursor, scope: Scope): void {
    this.room -= resources;
    if (this.room < 0) throw runaway(scope, entry);
  }

  private checkShape(entry: Cursor, scope: Scope): Mapping {
    const written = entry.value;
    if (!isMapping(written)) throw scope.failure(entry, "a resource must be a mapping with a 'type' and a 'title'");
    for (const key in written) {
      if (ENTRY_KEYS.includes(key)) continue;
      const hint = didYouMean(key, RESOURCE_KEYS) ?? `if it is a parameter, it belongs under 'parameters'`;
      throw scope.failure(entry.at(key), `a resource has no key '${key}'`, hint);
    }
    const lacking = ['type', 'title'].find((key) => written[key] === undefined || written[key] === null);
    if (lacking) throw scope.failure(entry, `this resource has no '${lacking}'`);
    return written;
  }

  private declare(entry: Cursor, title: unknown, scope: Scope, holder: Item | undefined): void {
    const type = scope.evaluate(entry.at('type'));
    if (typeof type !== 'string' || type === '')
      throw scope.failure(entry.at('type'), "'type' must be the name of a type");
    if (typeof title === 'object' || title === '') {
      throw scope.failure(entry.at('title'), 'a title must be text, and neither empty nor secret');
    }
    const name = reference(type, String(title));
    const item = new Item(name.type, name.title, entry, scope, this.builtIn(name.type), holder);
    try {
      this.fillIn(item);
    } catch (error) {
      if (error instanceof TemplateFailure) error.details.location?.trail?.unshift(`for ${formatReference(item)}`);
      throw error;
    }
  }

  private fillIn(item: Item): void {
    const { entry, scope } = item;
    if (entry.at('sensitive_parameters').isSet) item.secretNames = this.secretNamesOf(item);
    for (const [, cursor] of this.defaults.get(item.type) ?? []) item.overlay(cursor, this.globals.scope);
    item.overlay(entry.at('parameters'), scope);
    const define = this.library.defines.get(item.type);
    const defaulted = define ? this.fillDefaults(item, define) : [];

    const collectors = this.collectors.matching(item);
    if (collectors.some((collector) => collector.set)) {
      // Defaults may depend on what is about to be set.
      for (const parameter of defaulted) item.set(parameter, undefined);
      for (const { cursor, set = {} } of collectors) {
        if (cursor.at('set').isSet) item.overlay(cursor.at('set'), this.globals.scope);
        // The whole collector comes from a variable.
        else for (const name in set) item.set(name, set[name]);
      }
      if (define) this.fillDefaults(item, define);
    }
    if (define) refuseSelfDeclaration(item);
    const standing = this.registry.add(item);
    if (collectors.length > 0 || !valueHolds(entry.at('virtual'), 'virtual', scope)) this.apply(standing);
  }

  private builtIn(type: string): BuiltInType | undefined {
    const found = this.options.types.find(type);
    return found?.yieldsName && this.library.defines.has(type) ? undefined : found;
  }

  /** A misspelt name would leave the secret unmarked. */
  private secretNamesOf({ type, entry, scope, builtIn }: Item): string[] {
    const cursor = entry.at('sensitive_parameters');
    const names = listOf(scope.evaluate(cursor)).map(String);
    const known = builtIn || this.library.defines.has(type) ? this.parametersOf(type, cursor, scope) : names;
    const unknown = names.find((name) => !known.includes(name));
    if (unknown === undefined) return names;
    throw scope.failure(cursor, `${type} has no parameter '${unknown}'`, didYouMean(unknown, known));
  }

  /** Returns the parameters that it filled in. A default may use `title` and the parameters before it. */
  private fillDefaults(item: Item, define: Cursor): string[] {
    const filled: string[] = [];
    for (const [name, spec] of define.at('parameters').members('parameters')) {
      const fallback = spec.at('default');
      if ((item.parameters[name] ?? null) !== null || fallback.value === undefined) continue;
      item.set(name, this.bodyScope(item).evaluateForName(fallback));
      filled.push(name);
    }
    return filled;
  }

  private bodyScope(item: Item, variables?: Mapping): Scope {
    const describe = (): string => `in ${formatReference(item)}, declared at ${formatLocation(item.entry.locate())}`;
    return item.scope.forBody({ ...item.names, title: item.title, ...variables }, describe);
  }

  private apply(item: Item): void {
    if (item.applied) return;
    item.applied = true;
    this.diagnostics.guard(() => {
      if (!item.exported) this.realizer.follow(item);
      const define = item.builtIn ? undefined : this.library.defines.get(item.type);
      if (define) this.expandInstance(item, define);
      else if (!item.builtIn) this.suggestDefine(item);
    });
  }

  /** Other unknown types are left to validation, which can skip them. */
  private suggestDefine(item: Item): void {
    const hint = didYouMean(item.type, this.library.defines.keys());
    if (hint) throw item.scope.failure(item.entry.at('type'), `there is no type '${item.type}'`, hint);
  }

  private expandInstance(item: Item, define: Cursor): void {
    const ref = formatReference(item);
    if (item.depth > LIMITS.nesting) {
      throw endless(item);
    }
    const allowed = this.parametersOf(item.type, item.entry, item.scope);
    const issues = issuesOf(item, define, allowed, this.bodyScope(item));
    for (const issue of issues) this.diagnostics.add({ severity: 'error', resource: ref, ...issue });
    if (issues.length > 0) return;
    conform(item, define);
    const variables: Mapping = {};
    for (const [name, cursor] of define.at('variables').members('variables'))
      variables[name] = this.bodyScope(item, variables).evaluateForName(cursor);
    const scope = this.bodyScope(item, variables);
    for (const entry of define.at('resources').items()) this.expandEntry(entry, scope, item);
    for (const cursor of define.at('realize').items()) this.realizer.demand(cursor, scope);
  }

  private parametersOf(type: string, cursor: Cursor, scope: Scope): string[] {
    const define = this.library.defines.get(type);
    const own =
      this.builtIn(type)?.parameterNames ?? (define && Object.keys(define.at('parameters').mapping('parameters')));
    if (own) return [...own, ...this.options.metaparameters];
    const known = [...this.options.types.names, ...this.library.defines.keys()];
    throw scope.failure(cursor, `there is no type '${type}'`, didYouMean(type, known));
  }

  private collectorAt(query: unknown, cursor: Cursor, scope: Scope): Collector {
    return new Collector(query, cursor, scope, (type) => ({
      parameters: this.parametersOf(type, cursor, scope),
      isDefine: this.library.defines.has(type),
    }));
  }
}

function endless(item: Item): LimitExceeded {
  const message = `defines nest past the limit of ${LIMITS.nesting}: ${item.type} declares itself without end`;
  return new LimitExceeded(message, { location: item.locate() });
}

/** An instance inside itself would merge with itself, and so hide an endless define. */
function refuseSelfDeclaration(item: Item): void {
  for (let outer = item.holders[0]; outer; outer = outer.holders[0]) {
    if (outer.type === item.type && outer.title === item.title) throw endless(item);
  }
}
