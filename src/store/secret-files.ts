// Secrecy belongs to a file, since the diff of any edit shows the lines around it.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { listOf } from '../common/collections.ts';
import { isBeneath, rebased, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import { isSecretByNature } from '../common/secret-by-nature.ts';
import type { Host } from '../host/host.ts';
import type { Catalog, Claim } from '../sdk/contract.ts';
import { hasSensitiveValue } from '../sdk/sensitive-values.ts';
import type { StateDirectory } from './state.ts';

export { isCredentialFile, isSecretByNature } from '../common/secret-by-nature.ts';

const FILE = 'secret-files.json';

interface Marked {
  files: Set<string>;
  /** Directories in which every file is secret. */
  trees: Set<string>;
  /** The record cannot be used, or has been set aside as damaged, so any file may be in it. */
  inDoubt: boolean;
}

/** The files that a resource has marked secret, in this run or an earlier one. A mark is never taken back. */
export class SecretFiles {
  private marked: Marked | undefined;
  /** The ancestors of the marked paths. They count too, since an Augeas path leads on into its file. */
  private readonly above = new Set<string>();
  private unsaved = false;

  constructor(private readonly directory: StateDirectory) {}

  /** Marks the files of the catalog's secret resources. Call before the first change. */
  markDeclared(catalog: Catalog, claims = catalog.paths.all): void {
    const { paths } = catalog;
    for (const { path, kind, recursive } of claims.filter((claim) => hidesContent(claim, catalog))) {
      const fixedPart = path.replace(/\/[^/]*\*.*/s, '');
      if (kind === 'edits' && fixedPart !== path) this.mark(fixedPart, 'trees');
      else for (const each of [path, paths.resolve(path, true)]) this.mark(each, recursive ? 'trees' : 'files');
    }
    this.save();
  }

  mark(path: string, set: 'files' | 'trees' = 'files'): void {
    const paths = this.load()[set];
    if (paths.has(path)) return;
    paths.add(path);
    this.noteAbove(path);
    this.unsaved = true;
  }

  /** A copy is as secret as its source, whether or not it has to be written. */
  markCopy(source: string, copy: string, isDirectory: boolean): void {
    if (!isDirectory) {
      if (this.has(source) && !this.has(copy)) this.mark(copy);
    } else if (this.isInTree(source)) this.mark(copy, 'trees');
    else {
      for (const set of ['files', 'trees'] as const) {
        const inside = [...this.load()[set]].filter((path) => isBeneath(path, source) && !isBeneath(path, copy));
        for (const path of inside) this.mark(rebased(path, source, copy), set);
      }
    }
  }

  has(path: string): boolean {
    return this.load().inDoubt || this.above.has(path) || isSecretByNature(path) || this.isInTree(path);
  }

  /** Whether the file is secret, even through a hard link or a bind. Slow, so ask only before showing a file. */
  hasUnderAnyName(path: string, { files: view, mounts }: Host, text?: string): boolean {
    if (this.has(path) || isSecretByNature(path, text)) return true;
    const { files, trees } = this.load();
    const identitiesOf = (paths: string[]): string[] =>
      paths.flatMap((each) => {
        const entry = unlessFailing(() => view.entry(each));
        return entry ? `${entry.device} ${entry.inode}` : [];
      });
    const [own] = identitiesOf([path]);
    if (own && identitiesOf([...files].filter((each) => !mounts.mayHang(each))).includes(own)) return true;
    const markedTrees = new Set(identitiesOf([...trees].filter((each) => !mounts.mayHang(each))));
    return markedTrees.size > 0 && identitiesOf(selfAndAncestors(path)).some((each) => markedTrees.has(each));
  }

  save(): void {
    if (!this.unsaved) return;
    const { files, trees } = this.load();
    this.directory.write(FILE, { files: [...files], trees: [...trees] }, true);
    this.unsaved = false;
  }

  private isInTree(path: string): boolean {
    const { trees } = this.load();
    return trees.size > 0 && selfAndAncestors(path).some((each) => trees.has(each));
  }

  private noteAbove(path: string): void {
    for (const each of selfAndAncestors(path)) this.above.add(each);
  }

  private load(): Marked {
    if (!this.marked) {
      const [isThere, wasDamaged] = [FILE, `${FILE}.damaged`].map((name) =>
        existsSync(join(this.directory.path, name)),
      );
      const stored = this.directory.read(FILE);
      const setOf = (value: unknown): Set<string> => new Set(listOf(value).map(String));
      this.marked = {
        files: setOf(stored?.files),
        trees: setOf(stored?.trees),
        inDoubt: Boolean(wasDamaged || (isThere && !stored)),
      };
      for (const path of [...this.marked.files, ...this.marked.trees]) this.noteAbove(path);
    }
    return this.marked;
  }
}

export function hidesContent({ kind, secret, resource }: Claim, catalog: Catalog): boolean {
  return (kind === 'owns' || kind === 'edits') && (secret || hasSensitiveValue(resource, catalog));
}
