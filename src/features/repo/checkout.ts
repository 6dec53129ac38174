// One directory that holds a whole commit, with the repository and the record that go with it.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, shortCommit } from '../../common/checkouts.ts';
import { Failure, Interrupted, reasonOf } from '../../common/problem.ts';
import { makeDirectory } from '../../host/files/own-files.ts';
import { StateDirectory } from '../../store/state.ts';
import { Objects, type Remote } from './objects.ts';
import { placeholderIn, stampOfTree } from './tree.ts';

const OBJECTS = 'git';

/** It only saves work. Without it, all is fetched, verified and checked out again. */
interface Known {
  /** What the ref named at the last fetch, and the commit that this is or points to. */
  fetched?: { id: string; commit: string };
  /** The last commit whose signature was good, with a digest of the signers. */
  verified?: string;
  /** Written once a checkout is complete. */
  tree?: { commit: string; stamp?: string; placeholder?: string };
}

export class Checkout {
  readonly top: string;
  private readonly objects: Objects;
  private readonly records: StateDirectory;
  private readonly recordName: string;
  private known: Known;
  private remote: Remote | undefined;

  /** `suffix` is empty for the real runs' checkout, which only the holder of the lock may use. */
  constructor(
    home: string,
    private readonly suffix: string,
    stop: AbortSignal,
  ) {
    this.top = join(home, CHECKOUT + suffix);
    this.objects = new Objects(join(home, OBJECTS + suffix), stop, suffix ? join(home, OBJECTS) : undefined);
    this.records = new StateDirectory(home, false, () => {});
    this.recordName = `known${suffix}.json`;
    this.known = (this.records.read(this.recordName) ?? {}) as Known;
  }

  /** Gives the newest commit. The commits in `kept` stay at hand, whatever becomes of them on the server. */
  async fetch(remote: Remote, kept: string[]): Promise<string> {
    const id = await this.mending(() => this.objects.fetch(remote));
    this.remote = remote;
    if (this.known.fetched?.id === id) return this.known.fetched.commit;
    const commit = await this.mending(() => this.objects.commitOf(id));
    // A good commit is missing if someone has removed the repository, and that must not hold up a new one.
    if (!this.suffix && kept.length > 0) await this.objects.tidy(kept).catch(() => {});
    this.note({ fetched: { id, commit } });
    return commit;
  }

  async verify(commit: string, signersFile: string): Promise<void> {
    const verified = `${commit} ${digestOfSigners(signersFile)}`;
    if (this.known.verified === verified) return;
    await this.mending(() => this.objects.verify(commit, signersFile));
    this.note({ verified });
  }

  holds(commit: string): boolean {
    return this.known.tree?.commit === commit && this.isIntact();
  }

  /** Throws unless the directory then holds all of the commit, and nothing else. */
  async moveTo(commit: string): Promise<void> {
    if (!this.holds(commit)) await this.mending(() => this.checkOut(commit));
    const placeholder = this.known.tree?.placeholder;
    if (!placeholder) return;
    throw new Failure(`commit ${shortCommit(commit)} cannot be applied: ${placeholder}, which --repo does not fetch`, {
      hint: "commit the files themselves, as 'git subtree' does, or give the resource a URL as its source",
    });
  }

  private async checkOut(commit: string): Promise<void> {
    const { top } = this;
    const isIntact = this.objects.knowsCheckout() && this.isIntact();
    if (!isIntact) rmSync(top, { recursive: true, force: true });
    makeDirectory(top);
    await this.objects.checkOut(commit, top, !isIntact);
    this.note({ tree: { commit, stamp: stampOfTree(top), placeholder: placeholderIn(top) } });
  }

  /** If `work` fails and the repository turns out to be damaged, it is tried once more. */
  private async mending<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Interrupted || !(await this.objects.mend())) throw error;
      if (this.remote) await this.objects.fetch(this.remote);
      return work();
    }
  }

  /** False after a hand edit, and after a checkout that was broken off. */
  private isIntact(): boolean {
    const stamp = this.known.tree?.stamp;
    return stamp !== undefined && stamp === stampOfTree(this.top);
  }

  private note(news: Known): void {
    this.known = { ...this.known, ...news };
    this.records.write(this.recordName, { ...this.known }, false);
  }
}

function digestOfSigners(file: string): string {
  try {
    return createHash('sha256').update(readFileSync(file)).digest('hex');
  } catch (error) {
    throw new Failure(`cannot read the allowed signers, ${file}: ${reasonOf(error)}`);
  }
}
