// What a working copy has besides its commit: an owner, excludes, and a place among the safe directories.
import { type Change, groupName, ownerName, rewrite, run, type SyncPlan } from '../../src/sdk/index.ts';
import type { Repository } from './repository.ts';
import { reversal } from './undo-record.ts';

export const SYSTEM_CONFIG = '/etc/gitconfig';

/** Objects may be hard links into a local source, which must keep its owner. */
const UNLINK = `[ ! -d "$1" ] || find "$1" -type f -links +1 -exec sh -ec 'for f; do cp -p "$f" "$f.tmp"; mv -f "$f.tmp" "$f"; done' sh {} +`;

/** The top and `.git` stand for the whole tree, unless git has just worked in it or is about to. */
export function* ownership(repository: Repository, when?: 'cloned' | 'moved'): SyncPlan {
  const { path, params, host } = repository;
  const { accounts, files } = host;
  const uid = params.owner === undefined ? undefined : accounts.uid(params.owner);
  const gid = params.group === undefined ? undefined : accounts.gid(params.group);
  if (uid === undefined && gid === undefined) return;
  const spec = `${uid === undefined ? '' : `+${uid}`}${gid === undefined ? '' : `:+${gid}`}`;
  const chown = run({ argv: ['chown', '-hRP', spec, '--', path] }, [{ kind: 'attributes', path, uid, gid }]);
  if (when) return yield { unreported: [{ ...chown, undo: false }] };
  const wrong = [path, `${path}/.git`]
    .map((each) => files.entry(each))
    .find((entry) => entry && (entry.uid !== (uid ?? entry.uid) || entry.gid !== (gid ?? entry.gid)));
  if (!wrong) return;
  const former = { owner: params.owner && String(wrong.uid), group: params.group && String(wrong.gid) };
  const as = repository.identityOf(repository.ownerId);
  const unlink = run(
    { argv: ['sh', '-c', UNLINK, 'sh', `${path}/.git/objects`], label: 'copy linked objects', as },
    [],
  );
  const actions = [
    { ...unlink, undo: false as const },
    { ...chown, writesIn: [path], undo: reversal({ did: 'own', path, params: former }) },
  ];
  if (uid !== undefined && uid !== wrong.uid)
    yield { what: 'owner', from: ownerName(wrong.uid, host), to: params.owner, actions };
  else yield { what: 'group', from: groupName(wrong.gid, host), to: params.group, actions };
}

export function* excludes(repository: Repository): SyncPlan {
  const { path, params, host } = repository;
  if (!params.excludes || !repository.exists()) return;
  const [file, text] = [`${path}/.git/info/exclude`, params.excludes.map((line) => `${line}\n`).join('')];
  const as = repository.identityOf(repository.ownerId);
  if (host.files.as(as, () => host.files.readText(file)) === text) return;
  yield { what: 'excludes', to: params.excludes.join(', '), actions: [{ ...rewrite(file, text, host), as }] };
}

export function safeDirectory({ path, params, host }: Repository): Change[] {
  if (params.safe_directory === undefined) return [];
  const isWanted = params.safe_directory && params.ensure !== 'absent';
  if (isWanted && (params.owner === undefined || params.owner === params.user)) return [];
  const escaped = path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
  const setting = `directory = ${/[#;]| $/.test(path) ? `"${escaped}"` : escaped}`;
  const text = host.files.readText(SYSTEM_CONFIG) ?? '';
  const others = text
    .split('\n')
    .filter((line) => line.trim() !== setting)
    .join('\n');
  if ((others !== text) === isWanted) return [];
  const wanted = isWanted ? `${text}${/[^\n]$/.test(text) ? '\n' : ''}[safe]\n\t${setting}\n` : others;
  const actions = [rewrite(SYSTEM_CONFIG, wanted, host)];
  return [{ what: 'safe_directory', from: String(!isWanted), to: String(isWanted), actions, notifies: false }];
}
