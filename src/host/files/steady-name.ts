// For a tool that takes no descriptor: a name for an open file, in whose place no other user can put a link.
import * as fs from 'node:fs';
import { bytesToText, hasRawBytes, textToBytes } from '../../common/bytes.ts';
import { nameOf, parentOf } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';

const { O_RDONLY, O_DIRECTORY, O_NOFOLLOW } = fs.constants;
const STICKY = 0o1000;
const LINK_NAME = 'entry';

const within = (directory: number, name: string): Buffer => textToBytes(`/proc/self/fd/${directory}/${name}`);

function withDirectory<T>(address: Buffer, use: (directory: number) => T): T {
  const directory = fs.openSync(address, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
  try {
    return use(directory);
  } finally {
    fs.closeSync(directory);
  }
}

const isTrusted = ({ uid }: fs.Stats): boolean => uid === 0 || uid === process.geteuid?.();

/** For all its entries, or only for the open `file`. */
function isClosedToOthers(directory: number, file?: number): boolean {
  const stats = fs.fstatSync(directory);
  const isGuarded = (stats.mode & STICKY) !== 0 && file !== undefined && isTrusted(fs.fstatSync(file));
  return isTrusted(stats) && ((stats.mode & 0o022) === 0 || isGuarded);
}

/** Lends a hard link, in a directory of our own beside the file. */
function withPrivateLink<T>(parent: number, name: string, use: (directory: number, name: string) => T): T {
  const address = within(parent, `.catalog-agent-${crypto.randomUUID()}.tmp`);
  fs.mkdirSync(address, 0o700);
  try {
    return withDirectory(address, (directory) => {
      if (!isClosedToOthers(directory))
        throw new Failure("this cp needs a private directory, and this filesystem makes none; install GNU's cp");
      fs.linkSync(within(parent, name), within(directory, LINK_NAME));
      try {
        return use(directory, LINK_NAME);
      } finally {
        fs.unlinkSync(within(directory, LINK_NAME));
      }
    });
  } finally {
    fs.rmdirSync(address);
  }
}

/** `use` is given an open directory, and the name that the file has in it. */
export function withSteadyName<T>(fd: number, use: (directory: number, name: string) => T): T {
  const path = bytesToText(fs.readlinkSync(`/proc/self/fd/${fd}`, 'buffer'));
  const checked = (directory: number, name: string): T => {
    const [named, open] = [fs.lstatSync(within(directory, name)), fs.fstatSync(fd)];
    if (named.ino !== open.ino || named.dev !== open.dev) throw new Failure('another program has replaced the file');
    return use(directory, name);
  };
  const name = nameOf(path);
  return withDirectory(textToBytes(parentOf(path)), (parent) =>
    isClosedToOthers(parent, fd) && !hasRawBytes(name) ? checked(parent, name) : withPrivateLink(parent, name, checked),
  );
}
