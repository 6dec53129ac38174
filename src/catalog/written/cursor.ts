import { isMapping, type Mapping } from '../../common/collections.ts';
import { Failure, type Location, type Problem, problemFrom } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import type { Document } from '../document.ts';

const MOST_PROBLEMS = 200;

/** A value in a written file, known by what holds it so that its line can be found. */
export class Cursor {
  constructor(
    readonly document: Document,
    private readonly holder?: unknown,
    private readonly member?: string | number,
  ) {}

  get value(): unknown {
    if (this.member === undefined) return this.document.value;
    const { holder, member } = this;
    const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, member);
    return has ? (holder as Record<string | number, unknown>)[member] : undefined;
  }

  get isSet(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get isLiteral(): boolean {
    const { holder, member = '' } = this;
    return typeof holder === 'object' && holder !== null && !!this.document.literals?.get(holder)?.has(member);
  }

  at(member: string | number): Cursor {
    return new Cursor(this.document, this.value, member);
  }

  locate(): Location {
    return this.document.locate(this.member === undefined ? this.value : this.holder, this.member);
  }

  failure(message: string, hint?: string): Failure {
    return new Failure(message, { location: this.locate(), hint });
  }

  /** Throws unless this is a mapping, or empty, with only these keys. */
  mapping(what: string, allowed?: readonly string[]): Mapping {
    const value = this.value ?? {};
    if (!isMapping(value)) throw this.failure(`${what} must be a mapping of names to values`);
    if (allowed) {
      for (const key in value) {
        if (allowed.includes(key)) continue;
        const hint = didYouMean(key, allowed) ?? `it may have: ${allowed.join(', ')}`;
        throw this.at(key).failure(`${what} has no key '${key}'`, hint);
      }
    }
    return value;
  }

  members(what: string): [string, Cursor][] {
    return Object.keys(this.mapping(what)).map((key) => [key, this.at(key)]);
  }

  /** A single value stands for a list of one. */
  items(): Cursor[] {
    const { value } = this;
    if (Array.isArray(value)) return value.map((_, index) => new Cursor(this.document, value, index));
    return this.isSet ? [this] : [];
  }
}

/** A limit was passed, and going on would only take longer. */
export class LimitExceeded extends Failure {}

/** Collects mistakes so that all are reported at once, and each only once however often a loop repeats it. */
export class Diagnostics {
  private readonly seen = new Set<string>();
  private count = 0;

  constructor(private readonly problems: Problem[]) {}

  add(problem: Problem): void {
    const key = `${problem.location?.file}:${problem.location?.line} ${problem.message}`;
    if (!this.seen.has(key)) this.problems.push(problem);
    this.seen.add(key);
    if (problem.severity === 'error' && ++this.count > MOST_PROBLEMS) {
      throw new LimitExceeded(`stopped after ${MOST_PROBLEMS} errors`);
    }
  }

  /** Runs `work`; a Failure in it is recorded and the caller goes on. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof LimitExceeded) throw error;
      this.add(problemFrom(error));
    }
  }
}
