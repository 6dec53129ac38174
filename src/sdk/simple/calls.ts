// Calls into a definition. It is someone else's code, so it may throw, hang or return anything.

import * as v from 'valibot';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { Failure, reasonOf } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import type { DescribeContext, Resource } from '../contract.ts';
import type { ParameterTable } from '../parameters.ts';
import type { AttributeTable, HostView, Operation, ProviderDefinition } from './definition.ts';
import { absolutePathSchema, viewOf } from './host-view.ts';
import { checkOperations } from './operations.ts';
import { converted } from './schema.ts';
import { requireShape } from './shape.ts';

type Reading = Omit<DescribeContext, 'omit'>;

export type Values = Parameters<ProviderDefinition['set']>[0];

/** One resource of a simple type, and the questions that its definition answers about it. */
export class DefinitionCalls {
  /** Whether it has read a file whose content must not be quoted. */
  readSecret = false;
  readonly hasSecret: boolean;
  private readonly attributes: AttributeTable;

  constructor(
    private readonly definition: ProviderDefinition,
    private readonly table: ParameterTable,
    private readonly resource: Pick<Resource<Mapping>, 'name' | 'params' | 'sensitive'>,
  ) {
    this.attributes = { ...definition.parameters, ...definition.properties };
    // Even where this resource does not set the secret, the host may hold one.
    this.hasSecret = resource.sensitive.length > 0 || Object.values(this.attributes).some(({ secret }) => secret);
  }

  /** Whether what it writes or runs may hold a secret: its own, or one that it has read. */
  get isSecret(): boolean {
    return this.hasSecret || this.readSecret;
  }

  /** With the defaults. Each call gets a copy, so that what it does to it harms nothing. */
  values(): Values {
    const { name, params } = this.resource;
    const values = Object.entries(this.attributes).map(([each, attribute]) => [
      each,
      params[each] ?? converted(this.table[each], attribute.default),
    ]);
    return structuredClone({ ...Object.fromEntries(values), name });
  }

  files(): string[] {
    const returned = this.guarded('files', () => this.definition.files?.(this.values()) ?? []);
    return requireShape(v.array(absolutePathSchema()), returned, 'what files() returns');
  }

  after(): string[] {
    const returned = this.guarded('after', () => this.definition.after?.(this.values()) ?? []);
    const reference = v.pipe(v.string(), v.regex(/^[\w:-]+\[.*\]$/s, 'must be a reference such as Package[tzdata]'));
    return requireShape(v.array(reference), returned, 'what after() returns');
  }

  async get(context: Reading): Promise<Mapping | undefined> {
    const returned = await this.awaited('get', context, (view) => this.definition.get(this.values(), view));
    if (returned === undefined || returned === null || returned === false) return undefined;
    if (!isMapping(returned)) throw new Failure('get() must return an object, or undefined if the thing is not there');
    // As in Puppet's Resource API.
    if (returned.ensure === 'absent') return undefined;
    const unknown = Object.keys(returned).find((name) => name !== 'ensure' && !Object.hasOwn(this.table, name));
    if (unknown !== undefined) {
      const hint = didYouMean(unknown, Object.keys(this.definition.properties));
      throw new Failure(`get() returned '${unknown}', which is no property of the type`, { hint });
    }
    return Object.fromEntries(
      Object.entries(returned).map(([name, value]) => [name, converted(this.table[name], value)]),
    );
  }

  async operations(
    name: 'set' | 'remove' | 'refresh',
    current: Mapping | undefined,
    context: Reading,
  ): Promise<Operation[]> {
    const returned = await this.awaited(name, context, (view) =>
      name === 'remove'
        ? this.definition.remove?.(this.values(), view, current ?? {})
        : this.definition[name]?.(this.values(), view, current),
    );
    return checkOperations(returned, `${name}()`);
  }

  private async awaited(
    name: string,
    { host, isSecret }: Reading,
    call: (view: HostView) => unknown,
  ): Promise<unknown> {
    const queries = new Set<Promise<unknown>>();
    const view = viewOf(host, {
      isSecret: () => this.isSecret,
      onRead: (path, text) => {
        this.readSecret ||= isSecret(path, text);
      },
      onQuery(answer) {
        const done = (): boolean => queries.delete(answer);
        queries.add(answer);
        answer.then(done, done);
      },
    });
    const work = Promise.resolve(this.guarded(name, () => call(view))).catch((error) => this.rethrow(name, error));
    const returned = await host.waitFor(work, `${name}()`);
    if (queries.size === 0) return returned;
    await Promise.allSettled(queries);
    throw new Failure(`${name}() returned before its query had an answer`, { hint: "write 'await host.query(...)'" });
  }

  private guarded<T>(name: string, call: () => T): T {
    try {
      return call();
    } catch (error) {
      return this.rethrow(name, error);
    }
  }

  private rethrow(name: string, error: unknown): never {
    if (error instanceof Failure) throw error;
    const frames = error instanceof Error ? (error.stack?.replace(error.message, '') ?? '') : '';
    const [, place] = /^ +at .*?(?:file:\/\/|[ (])(\/[^\n]*?:\d+):\d+\)?$/m.exec(frames) ?? [];
    const hint = `thrown in ${name}() of the type ${this.definition.type}${place ? `, at ${place}` : ''}`;
    throw new Failure(this.isSecret ? `${name}() failed; its message may quote a secret` : reasonOf(error), { hint });
  }
}
