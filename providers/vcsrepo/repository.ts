// Asking git about a working copy and its source, each with the right user's rights.
import {
  type Command,
  Failure,
  type GitOptions,
  gitCommand,
  type Host,
  type Identity,
  Missing,
  NotReady,
  outputOf,
  splitCredentials,
} from '../../src/sdk/index.ts';
import type { Params } from './schema.ts';

/** A commit, and the branch that is on it. */
export interface Position {
  commit: string;
  branch?: string;
}

const NETWORK_SECONDS = 1800;
const NO_GROUP = 65534;

export const isCommitId = (text: string): boolean => /^([0-9a-f]{40}|[0-9a-f]{64})$/i.test(text);
export const mayBeCommitId = (text: string): boolean => /^[0-9a-f]{4,64}$/i.test(text);
export const linesOf = (text: string): string[] => text.split('\n').filter(Boolean);

/** From the lines of show-ref or ls-remote. A tag gives its commit. */
export function refsIn(output: string): Map<string, string> {
  const pairs = linesOf(output).map((line) => line.split(/\s/));
  return new Map(pairs.map(([id = '', name = '']) => [name.replace(/\^\{\}$/, ''), id]));
}

/** The name of the directory that belongs to the filesystem, if the path is a mount point. */
export const lostAndFound = (path: string, { mounts }: Host): string | undefined =>
  mounts.at(path) ? 'lost+found' : undefined;

export class Repository {
  readonly remote: string;
  readonly url: string;

  constructor(
    readonly path: string,
    readonly params: Params,
    readonly host: Host,
  ) {
    this.remote = params.remote ?? 'origin';
    this.url = splitCredentials(params.source ?? '').url;
  }

  exists(): boolean {
    const { files } = this.host;
    return files.entry(this.path)?.kind === 'directory' && files.entry(`${this.path}/.git`)?.kind === 'directory';
  }

  has(name: string): boolean {
    return this.host.files.entry(`${this.path}/${name}`) !== undefined;
  }

  /** Whoever can replace its config decides what git runs, so git gets that user's rights and no more. */
  get ownerId(): number {
    return this.host.files.entry(`${this.path}/.git`)?.uid || (this.host.files.entry(this.path)?.uid ?? 0);
  }

  get userId(): number {
    const { user } = this.params;
    return user === undefined ? this.host.agent.identity().uid : this.host.accounts.requireUser(user).uid;
  }

  /** Undefined for the agent's own. */
  identityOf(uid: number): Identity | undefined {
    const { agent, accounts, files } = this.host;
    if (uid === agent.identity().uid) return undefined;
    if (!agent.isRoot()) throw new Failure(`only root can run git as another user for ${this.path}`, { code: 'EPERM' });
    const account = accounts.user(String(uid));
    return account ? accounts.identity(account) : { uid, gid: files.entry(this.path)?.gid || NO_GROUP, groups: [] };
  }

  private commandAs(uid: number, args: string[], options: GitOptions): Command {
    const { umask, trust_server_cert, identity, source = '' } = this.params;
    if (!this.host.which('git')) throw new NotReady('git is not installed', { hint: "declare the package 'git'" });
    const as = this.identityOf(uid);
    const home = this.host.accounts.user(String(uid))?.home;
    return gitCommand(args, {
      credentials: splitCredentials(source).credentials,
      sshKey: identity,
      config: trust_server_cert ? ['http.sslVerify=false'] : [],
      umask: umask === undefined ? undefined : Number.parseInt(umask, 8) & 0o777,
      timeoutSeconds: NETWORK_SECONDS,
      ...options,
      as,
      env: {
        ...(as && { XDG_CONFIG_HOME: undefined, SSH_AUTH_SOCK: undefined }),
        ...((as || home) && { HOME: home }),
        GIT_HTTP_LOW_SPEED_LIMIT: '1',
        GIT_HTTP_LOW_SPEED_TIME: '120',
        ...options.env,
      },
    });
  }

  /** In the working copy, as its owner. */
  inside(args: string[], options: GitOptions = {}): Command {
    const env = { GIT_DIR: `${this.path}/.git`, GIT_WORK_TREE: this.path };
    return this.commandAs(this.ownerId, args, { cwd: this.path, needs: [env.GIT_DIR], env, ...options });
  }

  /** Away from it, as the `user`. */
  outside(args: string[], options: GitOptions = {}): Command {
    return this.commandAs(this.userId, args, options);
  }

  /** With `mayLack`, the status 1 is an empty answer. */
  async ask(args: string[], mayLack = false): Promise<string> {
    const command = this.inside(args, { timeoutSeconds: 300 });
    const result = await this.host.query(command);
    if (result.status === 0 || (mayLack && result.status === 1)) return result.stdout.replace(/\n$/, '');
    throw new Failure(`'${command.label}' failed in ${this.path}`, { output: outputOf(command, result) });
  }

  async askSource(names: string[]): Promise<Map<string, string>> {
    const needs = [this.params.identity, this.url].filter((each): each is string => each?.[0] === '/');
    const command = this.outside(['ls-remote', '--', this.url, ...names], { timeoutSeconds: 120, needs });
    const result = await this.host.query(command);
    if (result.status === 0) return refsIn(result.stdout);
    throw new Missing(`cannot read the repository ${this.url}`, { output: outputOf(command, result) });
  }

  /** Empty if it has no such commit. */
  commitOf(name: string): Promise<string> {
    return this.ask(['rev-parse', '--quiet', '--verify', `${name}^{commit}`], true);
  }

  /** A file in `.git`, or nothing. */
  read(name: string): string {
    const { files } = this.host;
    const path = `${this.path}/.git/${name}`;
    return files.entry(path)?.kind === 'file' ? (files.readText(path) ?? '') : '';
  }

  /** What HEAD says by itself: a branch, or else a commit. */
  async head(): Promise<Partial<Position>> {
    const text = this.read('HEAD').trim();
    if (isCommitId(text)) return { commit: text };
    // A reftable keeps a placeholder there.
    const branch = /^ref: refs\/heads\/([^.].*)$/.exec(text)?.[1] ?? (await this.ask(['branch', '--show-current']));
    return branch ? { branch } : { commit: await this.commitOf('HEAD') };
  }

  async position(): Promise<Position> {
    const { branch, commit } = await this.head();
    return { branch, commit: commit ?? (await this.commitOf('HEAD')) };
  }

  /** The remote is as a whole clone leaves it: the source's URL, and all branches. */
  hasPlainRemote(): boolean {
    const { remote, url } = this;
    return this.read('config').includes(
      `[remote "${remote}"]\n\turl = ${url}\n\tfetch = +refs/heads/*:refs/remotes/${remote}/*\n`,
    );
  }

  /** Without credentials. Empty if it has no such remote. */
  async storedUrl(): Promise<string> {
    // The form that git writes spares a process.
    if (this.read('config').includes(`\n[remote "${this.remote}"]\n\turl = ${this.url}\n`)) return this.url;
    return splitCredentials(await this.ask(['config', '--get', `remote.${this.remote}.url`], true)).url;
  }

  async isOfSource(): Promise<boolean> {
    if (!this.exists()) return false;
    return this.url === '' || (await this.storedUrl()).replace(/\/$/, '') === this.url.replace(/\/$/, '');
  }
}
