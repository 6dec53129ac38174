import { MIB } from '../../common/bytes.ts';
import type { Mapping } from '../../common/collections.ts';
import { type Location, unlessFailing } from '../../common/problem.ts';
import { LIMITS } from '../limits.ts';
import { sizeOf } from '../size.ts';
import { type Cursor, LimitExceeded } from './cursor.ts';
import { asSecretAs, dataAt, membersOf, merged } from './data.ts';
import type { Library } from './library.ts';
import { Templates } from './liquid/templates.ts';
import { withBlankSecretsMissing } from './missing-secrets.ts';
import { hasPlaceholder } from './placeholders.ts';
import { Scope } from './scope.ts';
import type { Overrides } from './variables.ts';

/** The catalog's variables. Each is worked out when first used, so they may use one another in any order. */
export class Globals {
  /** Whether anything from outside the catalog's own text was used. */
  usedOutside = false;
  readonly lookedUp = new Set<string>();
  readonly scope: Scope = new Scope(this);
  private readonly values = new Map<string, unknown>();
  private readonly underWay: string[] = [];
  private knownFacts: Mapping | undefined;
  private liquid: Templates | undefined;
  private spent = 0;

  constructor(
    private readonly library: () => Library,
    readonly overrides: Overrides,
    private readonly readFacts: () => Mapping,
  ) {}

  /** Liquid is loaded only for a catalog that needs it. */
  get templates(): Templates {
    this.usedOutside = true;
    this.liquid ??= new Templates(() => this.library().directories);
    return this.liquid;
  }

  names(): string[] {
    return [...this.library().declaredNames(), ...this.overrides.keys(), 'facts'];
  }

  /** For a variable that is missing. */
  hintAboutData(): string | undefined {
    const absent = this.library().absentData();
    return absent.length > 0 ? `these data files do not exist: ${absent.join(', ')}` : undefined;
  }

  /** Where the data files set it, strongest first. */
  inData(name: string): Cursor[] {
    return this.library().data.flatMap(({ variables }) => variables?.get(name) ?? []);
  }

  /** Undefined if there is no such variable. */
  get(name: string): unknown {
    if (this.values.has(name)) return this.values.get(name);
    this.lookedUp.add(name);
    const value = this.workOut(name);
    if (value !== undefined) this.values.set(name, value);
    return value;
  }

  /** Call when more files have been read, since they may override what was worked out. */
  reconsider(): void {
    this.values.clear();
  }

  /** Counts what lookups add to the catalog against its limits. */
  charge(value: unknown, where: () => Location): void {
    const { bytes, depth } = sizeOf(value);
    this.spent += bytes;
    if (this.spent <= LIMITS.bytes && depth <= LIMITS.nesting) return;
    const limit = depth > LIMITS.nesting ? `nesting limit of ${LIMITS.nesting}` : `limit of ${LIMITS.bytes / MIB} MiB`;
    throw new LimitExceeded(`variables expand past the ${limit}`, { location: where() });
  }

  private workOut(name: string): unknown {
    const cursor = this.library().variables.get(name);
    const layers = this.inData(name).map(dataAt);
    const override = this.overrides.get(name)?.at(-1);
    if (override || layers.length > 0) {
      this.usedOutside = true;
      const isMergedInto = cursor && !override && layers.every((layer) => layer === null || membersOf(layer));
      // A declared value that is replaced whole counts only for its secrets, and may need what this host does not have.
      const evaluate = (): unknown => cursor && this.evaluate(name, cursor);
      const declared = isMergedInto ? evaluate() : unlessFailing(evaluate);
      const written = this.library()
        .declarationsOf(name)
        .map(({ value }) => value);
      const given = (this.overrides.get(name) ?? []).map(({ value }) => value);
      const value = override ? override.value : layers.reduceRight(merged, declared);
      return withBlankSecretsMissing([declared, ...written, ...layers, ...given].reduce(asSecretAs, value));
    }
    if (cursor) {
      const value = this.evaluate(name, cursor);
      // What an expression gives, as `default: ""` does, is meant.
      return hasPlaceholder(cursor.value) ? value : withBlankSecretsMissing(value);
    }
    if (name !== 'facts') return undefined;
    this.usedOutside = true;
    this.knownFacts ??= this.readFacts();
    return this.knownFacts;
  }

  private evaluate(name: string, cursor: Cursor): unknown {
    if (this.underWay.includes(name)) {
      throw cursor.failure(`the variable '${name}' depends on itself: ${[...this.underWay, name].join(' -> ')}`);
    }
    if (this.underWay.length >= LIMITS.nesting) {
      throw cursor.failure(`variables refer to one another deeper than the limit of ${LIMITS.nesting}`);
    }
    this.underWay.push(name);
    try {
      return this.scope.evaluateForName(cursor);
    } finally {
      this.underWay.pop();
    }
  }
}
