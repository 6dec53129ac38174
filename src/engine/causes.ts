// Tells the repair of drift from what follows from the catalog's new wishes. It works only once something changes.
import { append, getOrCompute } from '../common/collections.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import { aboveWildcard } from '../common/wildcard.ts';
import type { Graph } from '../graph/build.ts';
import { directEdges, type Step } from '../graph/step.ts';
import type { Action, Effect } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import type { Change, HostClaim, ReadContext, Resource } from '../sdk/contract.ts';
import type { Drift } from '../store/drift.ts';
import { partsOfRef } from './traces.ts';

/** The kernel dates files by a clock that lags by up to a tick. */
const TICK_MS = 10;

const wordsOf = (text: string): string[] => text.split(/[\s,'"()]+/).filter(Boolean);
const pathsOf = (actions: Action[]): string[] => actions.flatMap((action) => ('path' in action ? action.path : []));

interface Occasion {
  step: Step;
  host: Host;
  refresh?: boolean;
  /** Set in the final look. */
  allows?: unknown;
  isSimulated?: boolean;
}

export class Causes {
  /** Paths that a wish has made anew, taken away or given up, with all beneath them. */
  private readonly renewed = new Set<string>();
  /** The directories above what was given up, which a purge spared until now. */
  private readonly vacated = new Set<string>();
  private readonly written = new Set<string>();
  /** The names of what was given up or renumbered, by their first word. */
  private readonly names = new Map<string, string[]>();
  /** What comes straight after a wish that may have given it work. */
  private readonly following = new Set<Resource>();
  private readonly leading = new Set<Resource>();
  private readonly passed = new Set<Step>();
  private readonly reading = new Map<Resource, boolean>();
  private firstCommandAt = Infinity;
  private knowsSuperseded = false;

  constructor(
    private readonly graph: Graph,
    private readonly drift: Drift,
    private readonly settings: ReadContext['settings'],
  ) {}

  /** Call before the changes are made, which are made together. Tells of each whether it repairs drift. */
  judge(changes: Change[], { step, host, refresh, allows, isSimulated }: Occasion): boolean[] {
    if (refresh && this.leading.size > 0) this.noteCommand();
    // What the final look finds was right earlier in this run.
    if (refresh || allows) return [];
    const paths = pathsOf(changes.flatMap(({ actions }) => actions));
    const verdicts = changes.map((change) => {
      const owner = change.resource ?? step.resource;
      if (owner.provider?.isRoutine?.(owner, change) || !this.drift.wasAskedBefore(owner, change)) return false;
      this.learnSuperseded();
      const own = changes.length > 1 && change.actions.length === 0 ? paths.slice(-1) : pathsOf(change.actions);
      if (this.isMentioned(change) || own.some((path) => this.isRenewed(path) || this.vacated.has(path))) return false;
      // What a purge finds was put there by no resource, whatever has run before it.
      return step.phase === 'purge' || !this.follows(owner, own, host);
    });
    for (const [index, change] of changes.entries())
      if (!verdicts[index] && !isSimulated) this.noteWish(change, change.resource ?? step.resource, host);
    return verdicts;
  }

  private follows(owner: Resource, changed: string[], host: Host): boolean {
    const claims = this.graph.catalog.paths.of(owner);
    if (claims.some(({ kind, path }) => kind === 'mounts' && this.isRenewed(parentOf(path)))) return true;
    if (this.readsWhatChanged(owner, host)) return true;
    const [path] = changed;
    if (this.firstCommandAt === Infinity || path === undefined) return this.following.has(owner);
    const entry = unlessFailing(() => host.files.entry(path));
    if (!entry) return this.following.has(owner);
    // A file that several resources edit may have been written by a neighbour.
    const isOwn = claims.some(({ kind }) => kind === 'owns');
    return entry.changedAt >= this.firstCommandAt && (isOwn || !this.written.has(path));
  }

  private readsWhatChanged(owner: Resource, host: Host): boolean {
    if (this.written.size === 0) return false;
    const { catalog } = this.graph;
    const found = (...kinds: HostClaim['kind'][]): string[] =>
      catalog.paths.foundFor(owner, kinds, { catalog, host, settings: this.settings });
    return getOrCompute(this.reading, owner, () => {
      const edited = new Set(found('edits'));
      return found('reads').some((path) => !edited.has(path) && this.written.has(aboveWildcard(path)));
    });
  }

  private isRenewed(path: string): boolean {
    return this.renewed.size > 0 && selfAndAncestors(path).some((each) => this.renewed.has(each));
  }

  private isMentioned({ from, to, detail, path }: Change): boolean {
    if (this.names.size === 0) return false;
    const words = wordsOf([path, from, to, detail].join(' '));
    const text = ` ${words.join(' ')} `;
    return words.some((word) => this.names.get(word)?.some((name) => text.includes(` ${name} `)));
  }

  private addName(name: string | number): void {
    const words = wordsOf(String(name));
    if (words[0]) append(this.names, words[0], words.join(' '));
  }

  private learnSuperseded(): void {
    if (this.knowsSuperseded) return;
    this.knowsSuperseded = true;
    const { catalog } = this.graph;
    for (const [ref, trace] of this.drift.superseded()) {
      const { type, title } = partsOfRef(ref);
      const { path, name = title } = trace;
      if (path === undefined) {
        // An account that merely has other parameters explains nothing of the files that it owns.
        const successor = catalog.find(type, title);
        if (!successor || successor.name !== name || trace.clues) this.addName(name);
      } else if (!catalog.paths.at(path).some(({ kind }) => kind === 'owns')) {
        this.renewed.add(path);
        for (const above of selfAndAncestors(path)) if (catalog.paths.at(above).length === 0) this.vacated.add(above);
      }
    }
  }

  private noteWish(change: Change, owner: Resource, host: Host): void {
    let mayDoAnything = false;
    for (const action of change.actions) {
      const effects: Effect[] | undefined =
        action.kind === 'run' ? action.effects : action.kind === 'delegated' ? [{ kind: 'unknown' }] : undefined;
      if (effects) this.noteCommand();
      mayDoAnything ||= effects?.some(({ kind }) => kind === 'unknown') ?? false;
      for (const effect of effects ?? [action]) this.noteEffect(effect, owner, host);
    }
    if (this.leading.has(owner)) return;
    this.leading.add(owner);
    const reachesAll = mayDoAnything && !owner.provider?.isRoutine?.(owner, change);
    for (const { to, orderOnly } of directEdges(this.graph.mainStep(owner), reachesAll ? undefined : this.passed))
      if (!orderOnly && (reachesAll || to.resource.provider?.isStateless)) this.following.add(to.resource);
  }

  private noteCommand(): void {
    this.firstCommandAt = Math.min(this.firstCommandAt, Date.now() - TICK_MS);
  }

  private noteEffect(effect: Effect | Action, owner: Resource, { accounts }: Host): void {
    switch (effect.kind) {
      case 'write':
        this.written.add(effect.path).add(parentOf(effect.path));
        if (this.graph.catalog.paths.of(owner).some(({ kind }) => kind === 'owns')) this.renewed.add(effect.path);
        break;
      case 'mkdir':
      case 'link':
      case 'remove':
        this.renewed.add(effect.path);
        break;
      case 'mounted':
        this.renewed.add(effect.mount.target);
        break;
      case 'unmounted':
        this.renewed.add(effect.target);
        break;
      case 'moved':
        this.renewed.add(effect.from).add(effect.to);
        break;
      case 'account': {
        const [before, after] = [unlessFailing(() => accounts.user(effect.name)), effect.account];
        if (before?.uid !== after?.uid || before?.gid !== after?.gid) this.addName(effect.name);
        if (before && after && before.home !== after.home) this.renewed.add(after.home);
        break;
      }
      case 'group': {
        const [before, after] = [unlessFailing(() => accounts.group(effect.name)), effect.group];
        if (before?.gid !== after?.gid) for (const name of [effect.name, after?.gid ?? '']) this.addName(name);
      }
    }
  }
}
