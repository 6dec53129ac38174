// The kinds of run whose undo is timed. Each makes about `count` changes beneath /srv/bench.
import { chmodSync, chownSync, mkdirSync, writeFileSync } from 'node:fs';
import { files, resource } from './workloads.mjs';

const TREE = '/srv/bench';

/** Puts on the host what `files` declares, but for `changed`, and beneath `root`. */
function lay(count, changed = {}, root = TREE) {
  for (const { title, parameters } of files(count)) {
    const path = title.replace(TREE, root);
    if (parameters.ensure === 'directory') mkdirSync(path);
    else {
      const { content, mode } = { ...parameters, ...changed };
      writeFileSync(path, content);
      // Debian's daemon and adm.
      chownSync(path, 1, 4);
      chmodSync(path, mode);
    }
  }
}

/** Each prepares the host, and gives the resources. */
export const UNDO_WORKLOADS = {
  created: files,
  tree(count) {
    lay(count, {}, '/srv/source');
    return [resource('File', TREE, { ensure: 'directory', source: '/srv/source', recurse: true })];
  },
  overwritten(count) {
    lay(count, { content: 'old\n' });
    return files(count);
  },
  modes(count) {
    lay(count, { mode: '0644' });
    return files(count);
  },
  removed(count) {
    lay(count);
    return [resource('File', TREE, { ensure: 'absent', force: true })];
  },
  // Half of the entries are directories.
  purged(count) {
    for (let n = 0; n < count / 2; n++) {
      const directory = `${TREE}/d${Math.floor(n / 50)}/e${n}`;
      mkdirSync(directory, { recursive: true });
      writeFileSync(`${directory}/file`, `${n}\n`);
    }
    return [resource('File', TREE, { ensure: 'directory', recurse: true, purge: true, force: true })];
  },
};
