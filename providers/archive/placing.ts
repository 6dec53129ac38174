// From an unpacked tree to the actions that move it into place. All that can be refused is refused before the first.
import {
  type Action,
  childOf,
  type Entry,
  Failure,
  type Host,
  type Identity,
  isWithin,
  selfAndAncestors,
} from '../../src/sdk/index.ts';

const OWNER_BITS = 0o700;

export class Placing {
  readonly actions: Action[] = [];
  readonly brought: string[] = [];
  files = 0;
  replaced = 0;

  /** `earlier` is what the last unpack brought. */
  constructor(
    tree: string,
    private readonly destination: string,
    private readonly as: Identity | undefined,
    private readonly earlier: ReadonlySet<string>,
    private readonly host: Host,
  ) {
    this.fill(tree, destination, false, false);
  }

  /** Whether it is certain that a path will not be there afterwards. */
  lacks(path: string): boolean {
    const { files } = this.host;
    const real = files.resolve(path);
    if (real !== path || files.entry(real) || !isWithin(real, this.destination)) return false;
    const steps = selfAndAncestors(real);
    return !this.actions.some(
      (action) => 'path' in action && (action.kind === 'link' ? steps.includes(action.path) : action.path === real),
    );
  }

  private fill(from: string, to: string, isNew: boolean, isBrought: boolean): void {
    const { files } = this.host;
    for (const name of files.list(from)) {
      const [staged, path] = [childOf(from, name), childOf(to, name)];
      const entry = files.entry(staged);
      const found = isNew ? undefined : files.entry(path);
      if (!entry) throw new Failure(`${staged} has vanished`);
      const isOwn = !isBrought && (entry.kind !== 'directory' || !found || this.earlier.has(path));
      if (isOwn) this.brought.push(path);
      if (entry.kind === 'directory') this.placeDirectory(staged, path, entry, found, isBrought || isOwn);
      else this.placeFile(staged, path, entry, found);
    }
  }

  private placeFile(staged: string, path: string, { kind, uid, gid, mode }: Entry, found: Entry | undefined): void {
    const common = { path, uid, gid, as: this.as };
    if (kind !== 'file' && kind !== 'link') throw new Failure(`the archive would make ${path} a device or a pipe`);
    if (found && found.kind !== 'file' && found.kind !== 'link')
      throw new Failure(`the archive has a ${kind} for ${path}, which is not a file on this host`);
    this.files++;
    if (found) this.replaced++;
    if (kind === 'link') this.actions.push({ kind, ...common, target: this.host.files.linkTarget(staged) });
    else this.actions.push({ kind: 'write', ...common, mode, content: { file: staged }, moves: true, secret: false });
  }

  private placeDirectory(
    staged: string,
    path: string,
    entry: Entry,
    found: Entry | undefined,
    isBrought: boolean,
  ): void {
    const { actions, as } = this;
    const { uid, gid, mode } = entry;
    const open = mode | OWNER_BITS;
    // Only root can move files out of, or into, a directory that is read-only.
    if (open !== mode) actions.push({ kind: 'attributes', path: staged, mode: open, as, undo: false });
    if (found && found.kind !== 'file') this.fill(staged, this.directoryAt(path), false, isBrought);
    else {
      if (found) actions.push({ kind: 'remove', path, as });
      actions.push({ kind: 'mkdir', path, uid, gid, mode: open, as });
      this.fill(staged, path, true, isBrought);
      if (open !== mode) actions.push({ kind: 'attributes', path, mode, as });
    }
  }

  private directoryAt(path: string): string {
    const { files } = this.host;
    const real = files.resolve(path);
    if (!isWithin(real, this.destination))
      throw new Failure(`the archive would write through the link ${path}, which leads out of ${this.destination}`);
    if (files.entry(real)?.kind !== 'directory')
      throw new Failure(`the archive has a directory for ${path}, which is none on this host`);
    return real;
  }
}
