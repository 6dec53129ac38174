// Finding the device or image that a source names.
import { type Host, isLocalPath, type LiveMount, normalizePath, unlessFailing } from '../../src/sdk/index.ts';
import { deviceBehind, pathOfSource, TAG } from '../shared/mounts/tags.ts';

/** Without quotes around a tag's value or a slash after a path; `host:/` keeps its own. */
export function normalSource(source: string): string {
  if (TAG.test(source)) return source.replace(TAG, '$1=$3');
  return source.startsWith('//') ? source.replace(/\/+$/, '') : source.replace(/\/.*/s, normalizePath);
}

export function namesLocalThing(source: string): boolean {
  return TAG.test(source) || isLocalPath(source);
}

export function deviceOf(source: string, host: Host): string | undefined {
  const { files } = host;
  const [, tag, , value = ''] = TAG.exec(source) ?? [];
  const assumed = host.assumed(deviceBehind(pathOfSource(source)));
  if (typeof assumed === 'string') return assumed;
  const path = files.resolve(pathOfSource(source));
  if (files.entry(path)) return path;
  // Without udev there are no such links.
  const found = tag ? host.querySync(['findfs', `${tag}=${value}`]).stdout.trim() : '';
  return found ? files.resolve(found) : undefined;
}

/** The same for two sources that name one device in different ways. */
export function canonicalSource(source: string, host: Host): string {
  const device =
    namesLocalThing(source) && host.cached(`device ${source}`, () => unlessFailing(() => deviceOf(source, host)));
  return device || normalSource(source);
}

/** A clone bears its original's label and UUID, and every device of a btrfs does, so a tag may name several. */
export function bearsTag(device: string, source: string, host: Host): boolean {
  const [, tag, , value] = TAG.exec(source) ?? [];
  if (!tag) return false;
  const argv = ['blkid', '--cache-file', '/dev/null', '--output', 'value', '--match-tag', tag, '--', device];
  return unlessFailing(() => host.querySync(argv).stdout) === `${value}\n`;
}

/** `loop only` if the image could be written to, but its loop device was set up read-only. */
export function writeProtectionOf(live: LiveMount, host: Host): 'medium' | 'loop only' | undefined {
  const { files } = host;
  if (!live.superOptions.includes('ro') || !live.source.startsWith('/dev/')) return undefined;
  if (files.readText(`/sys/dev/block/${live.device}/ro`)?.trim() !== '1') return undefined;
  const loop = host.mounts.loopBehind(live);
  return loop && unlessFailing(() => files.isWritable(loop.image)) ? 'loop only' : 'medium';
}
