// What a device holds. Whatever cannot be told is an error, and never "blank".
import { Failure, type Host, MIB, Unpredictable, unique } from '../../src/sdk/index.ts';

const NOTHING_FOUND = 2;
const AMBIGUOUS = 8;

/** The key under which a dry run assumes the type that it has made. */
export const typeOn = (device: string): string => `filesystem on ${device}`;

export const IMAGE_HINT = "an image needs its size first, as from an exec of 'truncate --size 1G FILE'";

function cannotTell(device: string, reason: string): Failure {
  return new Failure(`cannot tell what ${device} holds, so it is left alone: ${reason.trim()}`);
}

function ask(argv: string[], device: string, host: Host, accept = [0]): string {
  const { status, stdout, stderr } = host.querySync(argv);
  if (accept.includes(status) && (status === 0 || stderr === '')) return stdout.trim();
  throw cannotTell(device, stderr || `${argv[0]} returned ${status}`);
}

/** Empty unless it holds exactly one filesystem, or the like. */
export function typeOf(device: string, host: Host): string {
  const assumed = host.assumed(typeOn(device));
  if (typeof assumed === 'string') return assumed;
  if (!host.isOnDisk(device)) throw new Unpredictable(`this run would change ${device} first`);
  const argv = ['blkid', '--probe', '--match-tag', 'TYPE', '--output', 'value', '--', device];
  return ask(argv, device, host, [0, NOTHING_FOUND, AMBIGUOUS]);
}

/** Unlike blkid, wipefs lists them all, with those that are damaged and the copy of a GPT at the end. */
export function signaturesOn(device: string, host: Host): string[] {
  const listed = ask(['wipefs', '--no-act', '--noheadings', '--output', 'TYPE', '--', device], device, host);
  return unique([typeOf(device, host), ...listed.split(/\s+/)].filter(Boolean));
}

/** A read error looks to the probes like the lack of a signature. Signatures lie at the two ends. */
function requireReadable(device: string, size: number, host: Host): void {
  if (!(size > 0)) throw cannotTell(device, 'it has no size');
  for (const skip of [0, Math.max(0, size - 4 * MIB)]) {
    const range = ['bs=1M', 'count=4', 'iflag=skip_bytes', `skip=${skip}`];
    ask(['dd', `if=${device}`, 'of=/dev/null', ...range, 'status=none'], device, host);
  }
}

/** Why a device must not be formatted, if there is a reason. */
export function obstacleOn(device: string, host: Host): string | undefined {
  const entry = host.files.entry(device);
  if (entry?.kind !== 'file' && entry?.kind !== 'special') return 'it is neither a device nor an image';
  const signatures = signaturesOn(device, host);
  if (signatures.length > 0) {
    const named = signatures.map((each) => (/^(dos|gpt|PMBR)$/.test(each) ? `a partition table (${each})` : each));
    return `it holds ${named.join(' and ')}`;
  }
  const loops = ask(['losetup', '--noheadings', '--output', 'NAME', '--associated', device], device, host);
  if (loops) return `it is in use by ${loops.split(/\s+/).join(' and ')}`;
  if (entry.kind === 'file') {
    if (entry.size === 0) throw new Failure(`the image ${device} is empty`, { hint: IMAGE_HINT });
    requireReadable(device, entry.size, host);
    // The probes know no archive, database or qcow2 image. A blank or wiped image starts with a zero.
    const first = ask(['od', '-An', '-N1', '-tu1', '--', device], device, host);
    return first === '0' ? undefined : 'it is a file with other data in it';
  }
  const argv = ['lsblk', '--raw', '--noheadings', '--bytes', '--output', 'SIZE,NAME,MOUNTPOINT', '--', device];
  const [own = [], ...holders] = ask(argv, device, host)
    .split('\n')
    .map((row) => row.split(' '));
  const [size, , point] = own;
  if (point) return point === '[SWAP]' ? 'it is in use as swap' : `it is mounted on ${point}`;
  if (holders.length > 0) return `it is in use by ${holders.map(([, name]) => name).join(' and ')}`;
  requireReadable(device, Number(size), host);
  return undefined;
}
