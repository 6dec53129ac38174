import {
  append,
  closeToOthers,
  Failure,
  FSTAB,
  type FstabEntry,
  type FstabLine,
  formatEntry,
  type Host,
  isBeneath,
  isWithin,
  locallyResolved,
  normalizePath,
  privateMode,
  type ReadContext,
  type Resource,
  readFstab,
  rewrite,
  type SyncPlan,
  sameEntry,
  unique,
  withEntry,
} from '../../src/sdk/index.ts';
import { isBind } from '../shared/mounts/options.ts';
import { coversOwnOrigin, type MountSpec, originsOf, UNSPECIFIED } from '../shared/mounts/origins.ts';
import { mentionsSecret, redacted } from '../shared/mounts/secrets.ts';
import { canonicalSource, normalSource } from './devices.ts';
import { LinkedMountPoint } from './links.ts';
import { declaredSpec, hasSecret, isSwap, type Params } from './schema.ts';
import { oweReload } from './systemd.ts';

type Listed = Required<FstabLine>;

function entriesOf(path: string, host: Host): Listed[] {
  const lines = readFstab(path, host);
  return host.cached(lines, () => lines.filter((line): line is Listed => line.entry !== undefined));
}

/** The lines that are no swap, each under its mount point as it is written and under the real one. */
function entriesByPoint(path: string, host: Host): Map<string, Listed[]> {
  const lines = entriesOf(path, host);
  return host.cached(lines, () => {
    const found = new Map<string, Listed[]>();
    for (const line of lines.filter(({ entry }) => entry.type !== 'swap'))
      for (const point of unique([normalizePath(line.entry.target), pathsOf(line.entry, host).point]))
        append(found, point, line);
    return found;
  });
}

/** Where it is mounted and what from, with links resolved. */
function pathsOf(entry: FstabEntry, host: Host): { point: string; origins: string[] } {
  return host.cached(entry, () => ({
    point: locallyResolved(entry.target, host),
    origins: originsOf(entry).map((origin) => locallyResolved(origin, host)),
  }));
}

/** What the catalog, or else fstab, asks of the filesystem at a real path. A bind asks nothing of it. */
export function optionsAskedAt(path: string, { catalog, host }: ReadContext): string {
  const claim = catalog.paths.at(path).find(({ kind, absent }) => kind === 'mounts' && !absent);
  const listed = (): string | undefined =>
    entriesOf(FSTAB, host).find(({ entry }) => pathsOf(entry, host).point === path)?.entry.options;
  const options = (claim && declaredSpec(claim.resource.params).options) ?? listed() ?? '';
  return isBind({ options }) ? '' : options;
}

/** `mount -a` works from the top, so a line needs those above it that it lies on or is made from. */
function mustPrecede(first: FstabEntry, second: FstabEntry, host: Host): boolean {
  if (first.type === 'swap' || second.type === 'swap') return false;
  const [{ point }, other] = [pathsOf(first, host), pathsOf(second, host)];
  return point !== '/' && (isBeneath(other.point, point) || other.origins.some((origin) => isWithin(origin, point)));
}

/** One Mount's lines in its table. */
export class FstabLines {
  /** The entry as it stands: of duplicates, the one that fits or else the first, which mount(8) would use. */
  readonly current: FstabEntry | undefined;
  /** Another line for the same mount point, where one of the two is made from the other. */
  readonly stackedEntry: FstabEntry | undefined;
  /** By the catalog, or by the line that it names. */
  readonly isSwap: boolean;
  /** If its name is not the real path of its mount point. */
  readonly link: LinkedMountPoint | undefined;
  private readonly file: string;
  private readonly declared: Partial<MountSpec>;

  constructor(
    private readonly resource: Resource<Params>,
    private readonly path: string,
    private readonly context: ReadContext,
  ) {
    this.file = resource.params.target ?? FSTAB;
    this.declared = declaredSpec(resource.params);
    if (path !== resource.name) this.link = new LinkedMountPoint(resource, path, this.entriesAt(path), context);
    const here = this.linesAtPoint();
    this.isSwap =
      isSwap(resource) || (this.declared.type === undefined && here.length === 0 && this.swapLines().length > 0);
    const lines = this.lines();
    this.current = lines[0]?.entry;
    this.stackedEntry = this.isSwap ? undefined : here.find((line) => !lines.includes(line))?.entry;
  }

  /** Whether the catalog mounts it on top of what it is made from. */
  get isCovering(): boolean {
    return this.covers({ ...UNSPECIFIED, ...this.declared });
  }

  /** What the catalog leaves out stays as it is. */
  wanted(from: FstabEntry | undefined = this.current): FstabEntry {
    const { name, params } = this.resource;
    const { source: device, type, options } = this.declared;
    const keepsSource = from && (device === undefined || normalSource(device) === normalSource(from.source));
    const source = keepsSource ? from.source : (device ?? (this.isSwap && name.startsWith('/') ? name : undefined));
    if (source === undefined) throw new Failure(`it needs a 'device', since ${this.file} has no line for ${name}`);
    return {
      source,
      target: from?.target ?? (this.isSwap && (name === source || /\s/.test(name)) ? 'none' : name),
      type: type ?? from?.type ?? (this.isSwap ? 'swap' : 'auto'),
      options: options ?? from?.options ?? 'defaults',
      dump: params.dump ?? from?.dump ?? 0,
      pass: params.pass ?? from?.pass ?? 0,
    };
  }

  /** Leaves exactly one line, `wanted`, or none. */
  *converge(wanted: FstabEntry | undefined): SyncPlan {
    const { file } = this;
    const { host } = this.context;
    const isSecret = wanted !== undefined && hasSecret(this.resource);
    if (isSecret) yield* closeToOthers(file, this.context);
    const lines = this.lines();
    const [first] = lines;
    const table = readFstab(file, host);
    const text = withEntry(table, lines, wanted, (a, b) => mustPrecede(a, b, host));
    if (text === table.map((line) => line.text).join('')) return;
    const mode = isSecret && !host.files.entry(host.files.resolve(file)) ? privateMode(false) : undefined;
    const actions = [...(file === FSTAB ? oweReload(host, this.resource) : []), rewrite(file, text, host, { mode })];
    const shown = (entry: FstabEntry | undefined): string =>
      entry ? formatEntry(redacted(entry)).replaceAll('\t', ' ') : 'absent';
    // A diff shows the lines around a change too.
    const showDiff = ![text, ...lines.map((line) => line.text)].some(mentionsSecret);
    if (lines.length === 1 && first && wanted && sameEntry(first.entry, wanted))
      return yield { what: 'fstab', detail: "lines moved, so that 'mount -a' can follow them", actions, showDiff };
    const [from, to] = [shown(first?.entry), shown(wanted)];
    const detail = lines.length > 1 ? `in place of ${lines.length} lines` : from === to ? 'a new password' : undefined;
    yield { what: 'fstab', from, to, detail, actions, showDiff };
  }

  private covers(spec: MountSpec): boolean {
    return coversOwnOrigin(spec, this.path, this.resource.name);
  }

  private lines(): Listed[] {
    const lines = this.isSwap ? this.swapLines() : this.ownLinesAtPoint();
    const fitting = lines.find(({ entry }) => sameEntry(entry, this.wanted(entry)));
    return fitting ? [fitting, ...lines.filter((line) => line !== fitting)] : lines;
  }

  private entriesAt(path: string): FstabEntry[] {
    const { host } = this.context;
    return entriesOf(this.file, host).flatMap(({ entry }) =>
      entry.type !== 'swap' && pathsOf(entry, host).point === path ? entry : [],
    );
  }

  private linesAtPoint(): Listed[] {
    const { resource, path, context } = this;
    const isOwn = (entry: FstabEntry): boolean =>
      normalizePath(entry.target) === resource.name ||
      (pathsOf(entry, context.host).point === path && (!this.link || this.link.ownsLine(entry) === true));
    // With a link, two lists would have to be put in order.
    const near =
      path === resource.name ? entriesByPoint(this.file, context.host).get(path) : entriesOf(this.file, context.host);
    return near?.filter(({ entry }) => entry.type !== 'swap' && isOwn(entry)) ?? [];
  }

  /** A filesystem's line and that of a mount which is made from it are no duplicates. */
  private ownLinesAtPoint(): Listed[] {
    const here = this.linesAtPoint();
    const covering = here.filter(({ entry }) => this.covers(entry));
    if (this.isCovering) return covering;
    const takesAll = covering.length === here.length || this.resource.params.ensure === 'absent';
    return takesAll ? here : here.filter((line) => !covering.includes(line));
  }

  /** Those with its device. Failing that, as in Puppet, the one that bears its name in the second field. */
  private swapLines(): Listed[] {
    const { catalog, host } = this.context;
    const { name, params } = this.resource;
    const { source: device } = this.declared;
    const swaps = entriesOf(this.file, host).filter(({ entry }) => entry.type === 'swap');
    const withDevice = (source: string): Listed[] =>
      swaps.filter(
        ({ entry }) =>
          normalSource(entry.source) === normalSource(source) ||
          canonicalSource(entry.source, host) === canonicalSource(source, host),
      );
    const own = withDevice(device ?? name);
    // Many lines may be named `swap` or `none`, and the next run must not take the next of them.
    if (own.length > 0 || (device !== undefined && params.ensure === 'absent' && !name.startsWith('/'))) return own;
    const named = swaps.filter(({ entry }) => normalizePath(entry.target) === name);
    if (named.length === 0) return named;
    const others = catalog.all<Params>('Mount').filter((other) => other !== this.resource && isSwap(other));
    const taken = others.flatMap((other) => withDevice(declaredSpec(other.params).source ?? other.name));
    const free = named.filter((line) => !taken.includes(line));
    if (free.length < 2 || (device === undefined && params.ensure === 'absent')) return free;
    if (device !== undefined) return [];
    throw new Failure(`${this.file} has ${free.length} swap lines named ${name}`, {
      hint: "give the 'device' of the one that is meant",
    });
  }
}
