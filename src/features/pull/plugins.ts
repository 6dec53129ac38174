// Mirrors modules' Ruby code and external facts into the directories where Puppet keeps them.

import { chmodSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { Failure, reasonOf } from '../../common/problem.ts';
import { wildcardToRegExp } from '../../common/wildcard.ts';
import { makeDirectory } from '../../host/files/own-files.ts';
import { withUmask } from '../../host/own-process.ts';
import type { FileServer, ServedEntry } from '../../host/web/file-server.ts';
import { hasDigest } from './files.ts';
import type { Settings } from './settings/index.ts';

const DOWNLOAD = '.catalog-agent-download';

/** Returns how many entries changed. */
export async function syncPlugins(files: FileServer, { facts, code, ignore }: Settings['plugins']): Promise<number> {
  const mirror = new Mirror(ignore.map(wildcardToRegExp));
  for (const { source, directory } of [facts, code]) {
    // The modes tell which external facts are programs.
    const permissions = directory === facts.directory;
    const tree = await files.describe({ source, followLinks: true, permissions, tree: { ignore } });
    if (tree?.kind !== 'directory') throw new Failure(`the server has no directory ${source}`);
    try {
      makeDirectory(directory, 0o755);
      await mirror.fill(directory, tree, permissions);
    } catch (error) {
      throw error instanceof Failure ? error : new Failure(`cannot write plug-ins in ${directory}: ${reasonOf(error)}`);
    }
  }
  // Old plug-ins are removed last, so that the cached catalog still has its code if the sync breaks off.
  for (const path of mirror.obsolete) rmSync(path, { recursive: true, force: true });
  return mirror.changes + mirror.obsolete.length;
}

class Mirror {
  changes = 0;
  readonly obsolete: string[] = [];

  constructor(private readonly ignored: RegExp[]) {}

  async fill(directory: string, { children }: ServedEntry, permissions: boolean): Promise<void> {
    for (const name of readdirSync(directory))
      if (!children.has(name) && !this.ignored.some((pattern) => pattern.test(name)))
        this.obsolete.push(`${directory}/${name}`);
    for (const [name, served] of children) {
      const path = `${directory}/${name}`;
      const found = lstatSync(path, { throwIfNoEntry: false });
      if (served.digest) {
        // Root runs plug-ins, so nobody else may be able to write to them.
        const mode = permissions ? served.mode & 0o755 : 0o644;
        const isSame = found?.isFile() && hasDigest(path, served.digest);
        if (isSame && found && (found.mode & 0o7777) !== mode) chmodSync(path, mode);
        if (isSame) continue;
        const download = `${directory}/${DOWNLOAD}`;
        rmSync(download, { force: true });
        await served.saveAs(download);
        chmodSync(download, mode);
        if (found?.isDirectory()) rmSync(path, { recursive: true });
        renameSync(download, path);
        this.changes++;
      } else if (served.kind === 'directory') {
        if (!found?.isDirectory()) {
          rmSync(path, { force: true });
          withUmask(() => mkdirSync(path));
        }
        await this.fill(path, served, permissions);
      } else throw new Failure(`the plug-in ${served.source} is a link`);
    }
  }
}
