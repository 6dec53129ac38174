// What a working copy has besides its commit: excludes, and a place among the safe directories.
import { type Change, rewrite, type SyncPlan } from '../../src/sdk/index.ts';
import type { Repository } from './repository.ts';

export const SYSTEM_CONFIG = '/etc/gitconfig';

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
