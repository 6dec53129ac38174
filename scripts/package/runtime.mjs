// The private Node that goes into a package.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { run } from './tools.mjs';

const CACHE = resolve('.cache/runtimes');
const NODE_VERSION = '24.24.0';

/** By Node's name for each: what dpkg and rpm call it, and what `npm view node-linux-NAME@VERSION dist.integrity` prints. */
export const ARCHITECTURES = {
  x64: {
    deb: 'amd64',
    rpm: 'x86_64',
    integrity: 'sha512-xYN4A7XAcYxmqIBttSk7fqc+bJzsZoID7vOkRt0Q15P21Sjc9NdoOQWk94YYs8LQNaCUhN7P0Kz0quC7Q6+/TA==',
  },
  arm64: {
    deb: 'arm64',
    rpm: 'aarch64',
    integrity: 'sha512-pxQg6NSyNSbDkc/kp1M+AiVWL5piml+GwA7qVlho/cwdJ/7EHbxWGlyM4rnaDtsSN6opRIRQb3mt0tzoslDotQ==',
  },
};

/** Unpacks bin/node and LICENSE into `directory`. They are checked each time, since they will run as root on every host. */
export function unpackRuntime(arch, directory) {
  const archive = `${CACHE}/node-linux-${arch}-${NODE_VERSION}.tgz`;
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(archive)) run(['npm', 'pack', '--silent', `node-linux-${arch}@${NODE_VERSION}`], { cwd: CACHE });
  const digest = createHash('sha512').update(readFileSync(archive)).digest('base64');
  if (`sha512-${digest}` !== ARCHITECTURES[arch].integrity) {
    rmSync(archive);
    throw new Error(`node-linux-${arch}@${NODE_VERSION} does not have the checksum in scripts/package/runtime.mjs`);
  }
  mkdirSync(directory, { recursive: true });
  run(['tar', '-xf', archive, '-C', directory, '--strip-components=1', 'package/bin/node', 'package/LICENSE']);
  return directory;
}

/** What starts a program of this architecture here. */
export function emulatorFor(arch) {
  const { rpm } = ARCHITECTURES[arch];
  return arch === process.arch ? [] : [`qemu-${rpm}`, '-L', `/usr/${rpm}-linux-gnu`];
}

export function stripFor(arch) {
  return arch === process.arch ? 'strip' : `${ARCHITECTURES[arch].rpm}-linux-gnu-strip`;
}

/** The programs that building for this architecture needs, with the Debian packages that have them. */
export function toolsFor(arch) {
  const { deb, rpm } = ARCHITECTURES[arch];
  if (arch === process.arch) return { strip: 'binutils' };
  return {
    [stripFor(arch)]: `binutils-${rpm.replace('_', '-')}-linux-gnu`,
    [`qemu-${rpm}`]: 'qemu-user',
    [`/usr/${rpm}-linux-gnu/lib/libstdc++.so.6`]: `libstdc++6-${deb}-cross`,
  };
}
