import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { ARCHITECTURES, OLDEST_NODE } from './runtime.mjs';
import { filledIn, put, run } from './tools.mjs';
import { DOCS } from './tree.mjs';

const NODE_NEEDS = 'libc6 (>= 2.28), libgcc-s1 | libgcc1, libstdc++6 (>= 8)';

function changelog({ version, revision, maintainer, date }) {
  const signature = ` -- ${maintainer}  ${date.toUTCString().replace('GMT', '+0000')}`;
  return `catalog-agent (${version}-${revision}) stable; urgency=medium\n\n  * Built from version ${version}.\n\n${signature}\n`;
}

/** Adds Debian's own files to the tree at `root`. Returns the package's path. */
export function buildDeb(root, release, { output, fast }) {
  const architecture = ARCHITECTURES[release.arch].deb;
  put(`${root}${DOCS}/changelog.Debian.gz`, gzipSync(changelog(release), { level: 9 }));
  put(`${root}${DOCS}/copyright`, readFileSync('packaging/deb/copyright'));
  if (release.hasNode)
    put(`${root}/usr/share/lintian/overrides/catalog-agent`, readFileSync('packaging/deb/lintian-overrides'));
  const [size] = run(['du', '--summarize', '--apparent-size', '-k', root]).split('\t');
  const sums = run(['sh', '-c', 'find usr -type f -print0 | sort -z | xargs -0 md5sum'], { cwd: root });
  put(`${root}/DEBIAN/md5sums`, `${sums}\n`);
  const needs = release.hasNode ? NODE_NEEDS : `nodejs (>= ${OLDEST_NODE})`;
  put(`${root}/DEBIAN/control`, filledIn('packaging/deb/control', { ...release, architecture, size, needs }));
  for (const name of ['postinst', 'prerm', 'postrm'])
    put(`${root}/DEBIAN/${name}`, readFileSync(`packaging/deb/${name}`), 0o755);
  const file = `${output}/catalog-agent_${release.version}-${release.revision}_${architecture}.deb`;
  run(['dpkg-deb', '--root-owner-group', ...(fast ? ['-Zgzip', '-z1'] : ['-Zxz']), '--build', root, file]);
  return file;
}
