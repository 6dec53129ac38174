// Left to chance, most resources would fail for want of a directory or an account, and test nothing more.
import { dirname } from 'node:path';
import { FILES, REPOSITORIES, UNDECLARED } from './names.mjs';

/** Lines of shell that provide what the resources use and do not declare. */
export function prerequisitesOf(resources) {
  const lacks = (type, name) =>
    name !== undefined && !resources.some((each) => each.type === type && each.title === name);
  const directory = (path) => (path?.startsWith('/srv/') && lacks('file', path) ? `mkdir -p '${path}'` : []);
  const file = (path) =>
    lacks('file', path) && FILES.includes(path)
      ? [directory(dirname(path)), `[ -e ${path} ] || echo ${UNDECLARED}=1 >${path}`]
      : directory(path);
  const user = (name) => (lacks('user', name) && /ada|bob|cy/.test(name) ? `useradd -m -p '*' ${name}` : []);
  const group = (name) => (lacks('group', name) && /ops|dev/.test(name) ? `groupadd ${name}` : []);
  const repositories = `[ -e ${REPOSITORIES} ] || printf '[base]\\nenabled = 1\\n\\n[${UNDECLARED}]\\nenabled=1\\n' | install -D -m 644 /dev/stdin ${REPOSITORIES}`;
  const lines = resources.flatMap(({ type, title, parameters: given }) => [
    /^(concat_)?file$/.test(type) ? directory(dirname(title)) : [],
    type === 'yumrepo' ? repositories : [],
    [given.path, given.incl, given.source].map(file),
    [given.device, given.cwd].map(directory),
    [given.owner, given.user, given.members].flat().map(user),
    [given.group, given.gid, given.groups].flat().map(group),
  ]);
  return [...new Set(lines.flat(Infinity))];
}
