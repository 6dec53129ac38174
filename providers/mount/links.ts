// A Mount whose name leads elsewhere by a link acts there only on what is shown to be its own.
import {
  Failure,
  type FstabEntry,
  type LiveMount,
  normalizePath,
  type ReadContext,
  type Resource,
} from '../../src/sdk/index.ts';
import { isBind } from '../shared/mounts/options.ts';
import { coversOwnOrigin, type MountSpec, UNSPECIFIED } from '../shared/mounts/origins.ts';
import { hasNoDevice } from '../shared/mounts/types.ts';
import { canonicalSource } from './devices.ts';
import { describeMount, filesystemAt } from './live.ts';
import { compareFilesystem, type Verdict } from './same-filesystem.ts';
import { declaredSpec, goesAway, type Params } from './schema.ts';

/** A source such as `tmpfs` or `none` tells no two filesystems apart. */
function isAnonymous({ source }: Pick<MountSpec, 'source'>): boolean {
  return source === 'none' || hasNoDevice(source);
}

export class LinkedMountPoint {
  private readonly declared: MountSpec | undefined;

  /** `path` is where the name leads, and `entries` are fstab's lines for that path. */
  constructor(
    private readonly resource: Resource<Params>,
    private readonly path: string,
    private readonly entries: FstabEntry[],
    private readonly context: ReadContext,
  ) {
    const spec = declaredSpec(resource.params);
    this.declared = spec.source === undefined ? undefined : { ...UNSPECIFIED, ...spec };
  }

  ownsLine(entry: FstabEntry): Verdict {
    const { declared, resource } = this;
    const { host } = this.context;
    if (normalizePath(entry.target) === resource.name) return true;
    if (!declared) return this.withoutEvidence();
    if (canonicalSource(declared.source, host) !== canonicalSource(entry.source, host)) return false;
    return isAnonymous(declared) ? this.withoutEvidence() : true;
  }

  ownsMount(live: LiveMount): Verdict {
    const { declared, entries, resource } = this;
    const lines = entries.filter((entry) => this.ownsLine(entry));
    const known = [...(declared ? [{ ...declared, target: resource.name, dump: 0, pass: 0 }] : []), ...lines];
    if (known.length === 0) return this.withoutEvidence();
    const fitting = known.filter((entry) => this.fits(entry, live, lines.includes(entry)));
    // Once the line has gone, only a declared device can show that the mount is another's.
    if (fitting.length === 0) return !declared && resource.params.ensure === 'absent' ? undefined : false;
    if (!fitting.every(isAnonymous)) return true;
    if (!fitting.some((entry) => lines.includes(entry))) return this.withoutEvidence();
    // Another line may be the one that is mounted.
    return goesAway(resource) && lines.length < entries.length ? undefined : true;
  }

  /** Throws if it would take another's place, or if it is to go and what is there may be another's. */
  requireOwn(): void {
    const { resource, path, declared } = this;
    const { host } = this.context;
    if (declared && coversOwnOrigin(declared, path, resource.name)) return;
    const refusal = goesAway(resource) ? undefined : false;
    const live = goesAway(resource) || resource.params.ensure === 'mounted' ? filesystemAt(path, host) : undefined;
    const verdict = live && this.ownsMount(live);
    const isLineInTheWay = this.entries.some((entry) => this.ownsLine(entry) === refusal);
    if (!isLineInTheWay && !(live && verdict === refusal)) return;
    const found = live && verdict === refusal ? `${describeMount(live, host)} is mounted` : 'fstab has another line';
    const otherwise = goesAway(resource) && !declared ? "; if not, give the 'device' that is meant" : '';
    throw new Failure(`a link leads ${resource.name} to ${path}, where ${found}`, {
      hint: `if that is what is meant, write ${path} in place of ${resource.name}${otherwise}`,
    });
  }

  private fits(entry: FstabEntry, live: LiveMount, isListed: boolean): boolean {
    if (hasNoDevice(live.type) && !isBind(entry) && live.type !== 'overlay') return entry.source === live.source;
    return compareFilesystem(entry, live, this.context.host) ?? isListed;
  }

  /** A Mount that is to stay adopts what is there. One that is to go cannot tell. */
  private withoutEvidence(): Verdict {
    return goesAway(this.resource) ? undefined : true;
  }
}
