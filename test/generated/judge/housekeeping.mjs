// Rule 1 for known hosts, mail aliases, repositories, purges of entries, and tidy.
import { readdirSync } from 'node:fs';
import { ALIASES, KNOWN_HOSTS, PURGED_FILES, REPOSITORIES } from '../names.mjs';
import { run } from './agent.mjs';
import { ofType, pathsOf } from './catalog.mjs';
import { isTidied } from './scope.mjs';
import { lstat, textOf } from './snapshot.mjs';

const linesIn = (path) => (textOf(path) ?? '').split(/\r?\n(?![ \t])/);

/** As ssh finds it. */
export function knownHost({ title, parameters: { ensure, type, key, host_aliases: aliases } }) {
  const own = run('ssh-keygen', '-F', title, '-f', KNOWN_HOSTS)
    .stdout.split('\n')
    .map((line) => line.split(' '))
    .filter(([hosts, kind]) => hosts.split(',')[0] === title && kind === type);
  if (ensure === 'absent') return { ensure: own.length === 0 };
  const found = own.filter((fields) => fields[2] === key);
  return {
    key: found.length > 0,
    host_aliases: !aliases || found.some(([hosts]) => hosts === [title, ...aliases].join()),
  };
}

/** As dnf reads it. */
export function yumrepo({ title, parameters: { ensure, baseurl, enabled } }) {
  const script = `import json, sys, libdnf.conf
parser = libdnf.conf.ConfigParser(); parser.read(sys.argv[1]); name = sys.argv[2]
keys = [key for key in ['baseurl', 'enabled'] if parser.hasOption(name, key)]
print(json.dumps({key: parser.getValue(name, key) for key in keys} if parser.hasSection(name) else None))`;
  const found = JSON.parse(run('/usr/bin/python3', '-B', '-c', script, REPOSITORIES, title).stdout);
  if (ensure === 'absent' || !found) return { ensure: (ensure === 'absent') === !found };
  return {
    baseurl: !baseurl || (found.baseurl ?? 'absent') === baseurl,
    enabled: !enabled || found.enabled === enabled,
  };
}

export function mailalias({ title, parameters: { ensure, recipient, file } }) {
  const own = linesIn(ALIASES).filter((line) => line.startsWith(`${title}:`));
  if (ensure === 'absent') return { ensure: own.length === 0 };
  const bare = (text) => text.replace(/["\s]/g, '');
  const wanted = file ? `:include:${file}` : recipient?.join();
  return { recipient: own.length > 0 && own.every((line) => !wanted || bare(line) === bare(`${title}:${wanted}`)) };
}

const IS_ABOUT = {
  host: (line, { title }) => line.split(/\s+/)[1] === title,
  sshkey: (line, { title, parameters }) => line.split(/[ ,]/)[0] === title && line.split(' ')[1] === parameters.type,
  mailalias: (line, { title }) => line.startsWith(`${title}:`),
  cron: (line, { title, parameters }, above) =>
    line.endsWith(parameters.command?.trim()) ||
    above.findLast((each) => /^([\d*@]|# Puppet Name)/.test(each)) === `# Puppet Name: ${title}`,
};

export function entryPurge(type, resources) {
  const isEntry = (line) => (type === 'cron' ? /^[\d*@]/ : /^[\w:]/).test(line);
  const isDeclared = (line, index, lines) =>
    !isEntry(line) || ofType(resources, type).some((each) => IS_ABOUT[type](line, each, lines.slice(0, index)));
  return { purge: PURGED_FILES[type].every((path) => linesIn(path).every(isDeclared)) };
}

/** Only the files directly in it, and only where nothing else in the catalog could have a use for them. */
export function tidy(resource, { mounts }, resources) {
  const { title, parameters } = resource;
  const isAlone = resources.every(
    (other) => other === resource || (pathsOf(other).length === 0 && !/user|key|resources/.test(other.type)),
  );
  if (!isAlone || !lstat(title)?.isDirectory()) return {};
  const left = readdirSync(title)
    .map((name) => `${title}/${name}`)
    .filter((path) => lstat(path).isFile() && !mounts.some(({ point }) => point === path));
  return { files: left.every((path) => !isTidied(parameters, path, false, lstat(path).size)) };
}
