// The private directory in which an archive is checked and unpacked.
import {
  type Action,
  childOf,
  type Host,
  type Identity,
  type Reversal,
  run,
  stagingPathFor,
} from '../../src/sdk/index.ts';
import { argvOf, type Unpacker } from './command.ts';

const SETGID = 0o2000;
const LONGEST_SECONDS = 3600;

export class Staging {
  /** One fixed name, so that the next run clears what a killed one left. */
  readonly root: string;
  readonly tree: string;
  readonly archive: string;

  constructor(
    private readonly directory: string,
    name: string,
    private readonly as: Identity | undefined,
    private readonly host: Host,
  ) {
    this.root = `${stagingPathFor(childOf(directory, name))}.d`;
    this.tree = `${this.root}/tree`;
    this.archive = `${this.root}/of-${name}`;
  }

  /** What is unpacked gets the group that it would get in the directory itself. */
  making(): Action[] {
    const mode = 0o700 | ((this.host.files.entry(this.directory)?.mode ?? 0) & SETGID);
    const common = { kind: 'mkdir', mode, undo: false } as const;
    // The root becomes the user's only once the archive has been checked.
    return [...this.clearing(), { ...common, path: this.root }, { ...common, path: this.tree, uid: this.as?.uid }];
  }

  unpacking(unpacker: Unpacker): Action[] {
    const { root, tree, as } = this;
    const env = { TAR_OPTIONS: undefined, UNZIP: undefined, UNZIPOPT: undefined, LC_ALL: 'C.UTF-8' };
    const argv = argvOf(unpacker, this.archive);
    const label = [unpacker.program, ...unpacker.flags].join(' ');
    const handing: Action[] = as ? [{ kind: 'attributes', path: root, uid: as.uid, undo: false }] : [];
    return [
      ...handing,
      { ...run({ argv, label, cwd: tree, env, as, umask: 0o022, timeoutSeconds: LONGEST_SECONDS }), undo: false },
      // After a power cut, `creates` must not be there without the content.
      { ...run({ argv: ['sync', '--file-system', root], timeoutSeconds: LONGEST_SECONDS }), undo: false },
    ];
  }

  /** `undo` lets the type hear of an undo, which otherwise sees to the files by itself. */
  clearing(undo: Reversal | false = false): Action[] {
    const { root, host } = this;
    if (!host.files.entry(root)) return [];
    const argv = ['rm', '-rf', '--one-file-system', '--', root];
    const removal: Action = { ...run({ argv }, [{ kind: 'remove', path: root, isDirectory: true }]), undo };
    if (host.agent.isRoot()) return [removal];
    return [{ ...run({ argv: ['chmod', '-R', 'u+rwX', '--', root] }), undo: false }, removal];
  }
}
