// The bare repository that holds what has been fetched, and the git commands that work on it.
import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shortCommit } from '../../common/checkouts.ts';
import { Failure, Interrupted } from '../../common/problem.ts';
import { outputOf, runCommand } from '../../host/commands/command.ts';
import { type GitCredentials, type GitOptions, gitCommand } from '../../host/commands/git.ts';
import { readOwnFile } from '../../host/files/own-files.ts';
import { removeBrokenObjects, stripToObjects } from './damage.ts';

export interface Remote {
  url: string;
  credentials?: GitCredentials;
  ref: string;
  timeoutSeconds: number;
}

/** The host's settings are for reaching the server. They have no say in what a commit holds, or in who has signed it. */
const WITHOUT_HOST_SETTINGS = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_CONFIG_COUNT: undefined,
  GIT_CONFIG_PARAMETERS: undefined,
  GIT_ATTR_NOSYSTEM: '1',
};
const FETCH = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules', '--no-auto-gc'];
const ABBREVIATED = /^[0-9a-f]{7,39}$/i;

/** Fetches the branch of this name, if there is one. Only a pattern may match nothing, so this is a narrow one. */
function branchNamed(ref: string): string[] {
  return /^(HEAD$|refs\/)/.test(ref) ? [] : [`+refs/heads/${ref.replace(/.$/u, '*$&')}:refs/alike/x*x`];
}

export class Objects {
  /** `lender` is another such repository, whose objects need not be fetched again. It is only read. */
  constructor(
    private readonly path: string,
    private readonly stop: AbortSignal,
    private readonly lender?: string,
  ) {}

  /** Gives the id of the commit or tag that the ref now names. */
  async fetch({ url, credentials, ref, timeoutSeconds }: Remote): Promise<string> {
    await this.open();
    const fetch = (refspecs: string[], ...flags: string[]): Promise<string> =>
      this.git([...FETCH, ...flags, '--', url, ...refspecs], `cannot fetch ${ref} from ${url}`, {
        credentials,
        timeoutSeconds,
        label: `git fetch ${url}`,
        config: ['core.fsync=committed'],
        // Unlike the other commands, this one has the host's settings.
        env: {},
      });
    try {
      await fetch([`+${ref}:refs/fetched`, ...branchNamed(ref)]);
      return this.fetchedAs(ref);
    } catch (error) {
      const isUnknown = error instanceof Failure && error.details.output?.includes("couldn't find remote ref");
      if (!isUnknown || !ABBREVIATED.test(ref)) throw error;
      // A server knows a commit only by its whole id.
      await fetch(['+refs/heads/*:refs/all/heads/*', '+refs/tags/*:refs/all/tags/*'], '--prune');
      return this.commitOf(ref);
    }
  }

  /** Git prefers a tag to a branch, and those who may not push to the branch can often make a tag. */
  private fetchedAs(ref: string): string {
    const lines = (readOwnFile(join(this.path, 'FETCH_HEAD')) ?? '').split('\n');
    const [chosen = ''] = lines;
    if (chosen.includes(`\ttag '${ref}' of `) && lines.some((line) => line.includes(`\tbranch '${ref}' of `))) {
      throw new Failure(`${ref} is both a branch and a tag`, {
        hint: `give the full name, refs/heads/${ref} or refs/tags/${ref}`,
      });
    }
    return /^\w+/.exec(chosen)?.[0] ?? 'refs/fetched';
  }

  async commitOf(name: string): Promise<string> {
    return (await this.git(['rev-parse', '--verify', `${name}^{commit}`], `${name} names no commit`)).trim();
  }

  /** Lets git drop in time what a force push has left behind, but for these commits. */
  async tidy(kept: string[]): Promise<void> {
    const input = kept.map((commit, index) => `update refs/kept/${index} ${commit}\n`).join('');
    await this.git(['update-ref', '--stdin'], 'cannot keep the good commits', { input });
    await this.git(['gc', '--auto', '--quiet'], 'cannot pack the repository');
  }

  async verify(commit: string, signersFile: string): Promise<void> {
    await this.open();
    const config = [
      `gpg.ssh.allowedSignersFile=${signersFile}`,
      'gpg.minTrustLevel=fully',
      // Git would take any signature that a keyring of root's knows.
      'gpg.openpgp.program=false',
      'gpg.x509.program=false',
    ];
    const complaint = `commit ${shortCommit(commit)} has no SSH signature by a key in ${signersFile}`;
    await this.git(['verify-commit', commit], complaint, { config });
  }

  /** Without the index, git does not know which files the last checkout wrote. */
  knowsCheckout(): boolean {
    return existsSync(join(this.path, 'index'));
  }

  /** Writes only the files that differ from the last checkout's, so that the others keep their times. */
  async checkOut(commit: string, directory: string, isEmpty: boolean): Promise<void> {
    await this.open();
    if (isEmpty) rmSync(join(this.path, 'index'), { force: true });
    await this.git(['read-tree', '--reset', '-u', commit], `cannot check out commit ${shortCommit(commit)}`, {
      cwd: directory,
      config: ['core.bare=false', 'core.attributesFile=/dev/null'],
      env: { ...WITHOUT_HOST_SETTINGS, GIT_WORK_TREE: directory },
    });
  }

  /**
   * Says whether the repository was damaged. If so, it keeps every object that can be read, since the server may be
   * away. It is left with no refs, so that the next fetch brings all that is missing.
   */
  async mend(): Promise<boolean> {
    const { path } = this;
    if (!existsSync(path)) return false;
    const check = ['rev-list', '--quiet', '--verify-objects', '--all', '--indexed-objects'];
    if (!removeBrokenObjects(path) && (await this.succeeds(check))) return false;
    const packs = stripToObjects(path);
    await this.create(path);
    for (const pack of packs) if (!(await this.succeeds(['index-pack', pack]))) rmSync(pack);
    return true;
  }

  private async succeeds(args: string[]): Promise<boolean> {
    try {
      await this.git(args, 'the repository is damaged');
      return true;
    } catch (error) {
      // Only git's own verdict counts.
      if (error instanceof Interrupted || !(error instanceof Failure) || !error.details.output) throw error;
      return false;
    }
  }

  private async create(directory: string): Promise<void> {
    await this.git(
      ['init', '--quiet', '--bare', '--template=', directory],
      `cannot make a repository in ${this.path}`,
      {
        env: { ...WITHOUT_HOST_SETTINGS, GIT_DIR: directory },
      },
    );
  }

  private async open(): Promise<void> {
    const { path, lender } = this;
    if (existsSync(path)) return this.clearLeftovers();
    const staged = `${path}.new`;
    rmSync(staged, { recursive: true, force: true });
    await this.create(staged);
    if (lender && existsSync(lender)) writeFileSync(join(staged, 'objects/info/alternates'), `${lender}/objects\n`);
    renameSync(staged, path);
  }

  /** What a killed git leaves. Only one process at a time works here. */
  private clearLeftovers(): void {
    const refs = readdirSync(join(this.path, 'refs'), { recursive: true }).map((name) => `refs/${name}`);
    const packs = readdirSync(join(this.path, 'objects/pack')).map((name) => `objects/pack/${name}`);
    for (const name of [...readdirSync(this.path), ...refs, ...packs])
      if (/\.lock$|^objects\/pack\/tmp_/.test(name)) rmSync(join(this.path, name), { force: true });
  }

  private async git(args: string[], complaint: string, options: GitOptions = {}): Promise<string> {
    const env = { GIT_DIR: this.path, ...(options.env ?? WITHOUT_HOST_SETTINGS) };
    const command = gitCommand(args, { ...options, env, umask: 0o022 });
    const result = await runCommand(command, this.stop);
    if (result.status !== 0) throw new Failure(complaint, { output: outputOf(command, result) });
    return result.stdout;
  }
}
