// Which Node a package runs on: one that it holds, or the distribution's.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { requireTools, run } from './tools.mjs';

export const OLDEST_NODE = 20;
const LICENCES = ['LICENSE', 'share/doc/nodejs/LICENSE', 'share/doc/node/LICENSE'];
/** A distribution builds Node against its own libraries, so that Node would not start on another host. */
const DESCRIBE = `JSON.stringify({
  arch: process.arch,
  major: parseInt(process.versions.node),
  isShared: Object.entries(process.config.variables).some(([name, value]) => /^node_shared/.test(name) && String(value) === 'true'),
})`;

/** By Node's name for each: what dpkg and rpm call it. */
export const ARCHITECTURES = {
  x64: { deb: 'amd64', rpm: 'x86_64' },
  arm64: { deb: 'arm64', rpm: 'aarch64' },
};

const describe = (binary, arch) => JSON.parse(run([...emulatorFor(arch), binary, '-p', DESCRIBE]));

function bundled(binary, arch) {
  requireTools(toolsFor(arch));
  const { arch: found, major, isShared } = describe(binary, arch);
  if (found !== arch || major < OLDEST_NODE)
    throw new Error(`${binary} is not Node ${OLDEST_NODE} or later for ${arch}`);
  if (isShared) throw new Error(`${binary} needs its distribution's libraries; --system-node depends on that Node`);
  const licence = LICENCES.map((name) => resolve(binary, '../..', name)).find(existsSync);
  if (!licence)
    throw new Error(`${binary} has no LICENSE beside it; give --node an unpacked release, or --system-node`);
  return { binary, licence };
}

/** With a `binary` and its `licence`, the package holds that Node. `isBuilders` if hosts will have the one that runs this. */
export function chooseRuntime({ arch, node, systemNode }) {
  if (node) return bundled(resolve(node, 'bin/node'), arch);
  if (arch !== process.arch) return { isBuilders: false };
  const { isShared } = describe(process.execPath, arch);
  return isShared || systemNode ? { isBuilders: isShared } : bundled(process.execPath, arch);
}

/** What starts a program of this architecture here. */
export function emulatorFor(arch) {
  const { rpm } = ARCHITECTURES[arch];
  return arch === process.arch ? [] : [`qemu-${rpm}`, '-L', `/usr/${rpm}-linux-gnu`];
}

export function stripFor(arch) {
  return arch === process.arch ? 'strip' : `${ARCHITECTURES[arch].rpm}-linux-gnu-strip`;
}

/** The programs that bundling a Node of this architecture needs, with the Debian packages that have them. */
function toolsFor(arch) {
  const { deb, rpm } = ARCHITECTURES[arch];
  if (arch === process.arch) return { strip: 'binutils' };
  return {
    [stripFor(arch)]: `binutils-${rpm.replace('_', '-')}-linux-gnu`,
    [`qemu-${rpm}`]: 'qemu-user',
    [`/usr/${rpm}-linux-gnu/lib/libstdc++.so.6`]: `libstdc++6-${deb}-cross`,
  };
}
