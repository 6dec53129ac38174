// Node has no openat. A directory is opened one component at a time, following no link, and its
// entries are then addressed as /proc/self/fd/N/name. A link swapped in later cannot redirect that,
// and no path handed to the kernel grows with depth.
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { hasRawBytes, textToBytes } from '../common/bytes.ts';
import { childOf, componentsOf, nameOf, parentOf } from '../common/paths.ts';

export const O_PATH = 0o10000000;
const DIRECTORY_FLAGS = O_PATH | constants.O_DIRECTORY | constants.O_NOFOLLOW;
/** Only the deepest levels, and one in every so many above them, stay open. */
const OPEN_LEVELS = 64;
/** In characters, well within the kernel's 4,096 bytes. */
const LONGEST_PLAIN_PATH = 1000;

export type Address = string | Buffer;

interface Pin {
  path: string;
  depth: number;
  fd: number;
  /** Only root can change anything on the way to it, so its plain path is as safe, and quicker. */
  trusted: boolean;
}

export class Pins {
  private readonly chain: Pin[] = [];

  constructor(private readonly beforeEntering: (directory: string, name: string) => void) {}

  /** How to name this real path to the kernel. Valid until the next call for another directory. */
  addressOf(path: string): Address {
    const directory = parentOf(path);
    const name = nameOf(path) || '.';
    const { fd, trusted } = this.pin(directory);
    this.beforeEntering(directory, name);
    return trusted ? kernelPath(path) : addressIn(fd, name);
  }

  /** An open directory keeps its filesystem busy, and outlives being replaced. */
  release(): void {
    for (const { fd } of this.chain.splice(0)) closeSync(fd);
  }

  private pin(directory: string): Pin {
    let top = this.chain[this.chain.length - 1];
    if (top?.path === directory) return top;
    while (top && top.path !== '/' && !`${directory}/`.startsWith(`${top.path}/`)) {
      closeSync(top.fd);
      this.chain.pop();
      top = this.chain.at(-1);
    }
    top ??= this.push({ path: '/', depth: 0, fd: openSync('/', DIRECTORY_FLAGS), trusted: true });
    for (const name of componentsOf(directory.slice(top.path.length))) {
      this.beforeEntering(top.path, name);
      const fd = openSync(addressIn(top.fd, name), DIRECTORY_FLAGS);
      const path = childOf(top.path, name);
      const trusted: boolean = top.trusted && path.length < LONGEST_PLAIN_PATH && isRootsAlone(fd);
      top = this.push({ path, depth: top.depth + 1, fd, trusted });
    }
    return top;
  }

  private push(pin: Pin): Pin {
    this.chain.push(pin);
    const distant = this.chain.at(-OPEN_LEVELS);
    if (distant && distant.depth % OPEN_LEVELS !== 0) {
      closeSync(distant.fd);
      this.chain.splice(-OPEN_LEVELS, 1);
    }
    return pin;
  }
}

function isRootsAlone(fd: number): boolean {
  try {
    const { uid, mode } = fstatSync(fd);
    return uid === 0 && (mode & 0o022) === 0;
  } catch {
    return false;
  }
}

function addressIn(fd: number, name: string): Address {
  return kernelPath(`/proc/self/fd/${fd}/${name}`);
}

export function kernelPath(path: string): Address {
  return hasRawBytes(path) ? textToBytes(path) : path;
}
