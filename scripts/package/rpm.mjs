import { renameSync } from 'node:fs';
import { ARCHITECTURES } from './runtime.mjs';
import { filledIn, put, run } from './tools.mjs';

/** Uses up the tree at `root`, and works beside it. Returns the package's path. */
export function buildRpm(root, release, { output, fast }) {
  const architecture = ARCHITECTURES[release.arch].rpm;
  const name = `catalog-agent-${release.version}-${release.revision}.${architecture}.rpm`;
  // Only Debian's zsh looks in the first.
  renameSync(`${root}/usr/share/zsh/vendor-completions`, `${root}/usr/share/zsh/site-functions`);
  const maintainer = release.maintainer.replaceAll('%', '%%');
  put(`${root}.spec`, filledIn('packaging/rpm/catalog-agent.spec', { ...release, maintainer }));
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
