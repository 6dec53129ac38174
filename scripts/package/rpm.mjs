import { renameSync } from 'node:fs';
import { ARCHITECTURES, OLDEST_NODE } from './runtime.mjs';
import { filledIn, put, run } from './tools.mjs';

const NODE_NEEDS = 'libc.so.6(GLIBC_2.28)(64bit), libgcc_s.so.1()(64bit), libstdc++.so.6(CXXABI_1.3.11)(64bit)';

/** Uses up the tree at `root`, and works beside it. Returns the package's path. */
export function buildRpm(root, release, { output, fast }) {
  const architecture = ARCHITECTURES[release.arch].rpm;
  const name = `catalog-agent-${release.version}-${release.revision}.${architecture}.rpm`;
  // Only Debian's zsh looks in the first.
  renameSync(`${root}/usr/share/zsh/vendor-completions`, `${root}/usr/share/zsh/site-functions`);
  const maintainer = release.maintainer.replaceAll('%', '%%');
  // The package `nodejs` has an epoch, which would satisfy any version.
  const needs = release.hasNode ? NODE_NEEDS : `nodejs(engine) >= ${OLDEST_NODE}`;
  put(`${root}.spec`, filledIn('packaging/rpm/catalog-agent.spec', { ...release, maintainer, needs }));
  const macros = {
    _topdir: `${root}.work`,
    _rpmdir: output,
    _build_name_fmt: name,
    _binary_payload: fast ? 'w1.gzdio' : 'w6T0.xzdio',
  };
  const definitions = Object.entries(macros).flatMap((pair) => ['--define', pair.join(' ')]);
  run(['rpmbuild', '-bb', '--target', `${architecture}-linux`, '--buildroot', root, ...definitions, `${root}.spec`]);
  return `${output}/${name}`;
}
