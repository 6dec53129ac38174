import {
  afterUsing,
  isBeneath,
  normalizePath,
  type Provider,
  type ReadContext,
  type Relation,
  type Resource,
} from '../../src/sdk/index.ts';
import { afterAccount } from '../shared/accounts/relations.ts';
import { afterPackage } from '../shared/packages.ts';
import { offeredCommit } from './move.ts';
import { plan } from './plan.ts';
import { Repository } from './repository.ts';
import { check, type Params, parameters } from './schema.ts';
import { SYSTEM_CONFIG } from './settings.ts';
import { undo } from './undo.ts';

function relations(resource: Resource<Params>, { catalog }: ReadContext): Relation[] {
  const { name, params } = resource;
  const real = catalog.paths.resolve(name, true);
  const beside = catalog.paths.at(real).filter(({ kind, resource: other }) => kind === 'owns' && other !== resource);
  // What lies in it waits only for the nearest owner, which may be a `file` for the same directory.
  const within = beside.length > 0 ? catalog.paths.all.filter(({ path }) => isBeneath(path, real)) : [];
  const used = [name, `${name}/..`, params.identity, params.source].filter((each): each is string => each?.[0] === '/');
  return [
    ...used.flatMap((path) => afterUsing(path, catalog)),
    ...beside.map(({ resource: other }): Relation => ({ direction: 'after', other, why: `needs ${name}` })),
    ...within.map(
      ({ resource: other }): Relation => ({ direction: 'before', other, why: `lies in ${name}`, strength: 'weak' }),
    ),
    ...afterAccount('User', params.user, catalog),
    ...afterAccount('User', params.owner, catalog),
    ...afterAccount('Group', params.group, catalog),
    ...afterPackage(['git', 'git-core'], 'needs git', catalog),
  ].filter(({ other }) => other !== resource);
}

export const vcsrepo: Provider<Params> = {
  type: 'Vcsrepo',
  summary: 'A working copy of a git repository.',
  parameters,
  standsIn: true,
  yieldsName: true,
  naming: { parameter: 'path', normalize: normalizePath },
  validation: { check },
  outline: ['ensure', 'source', 'revision', 'owner', 'group'],
  footprint: ({ name, params }) => [
    { path: name, kind: 'owns', absent: params.ensure === 'absent' },
    ...(params.safe_directory ? [{ path: SYSTEM_CONFIG, kind: 'edits' as const }] : []),
  ],
  sourceStamp: ({ name, params }, { host }) => offeredCommit(new Repository(host.files.resolve(name), params, host)),
  relations,
  isRoutine: ({ params }, { what }) => params.ensure === 'latest' && what === 'revision',
  plan,
  undo,

  async describe(name, { host }) {
    if (name === undefined) return [];
    const repository = new Repository(host.files.resolve(name), {}, host);
    if (!repository.exists()) return [{ title: name, parameters: { ensure: 'absent' } }];
    const [source, { branch, commit }] = [await repository.storedUrl(), await repository.head()];
    return [{ title: name, parameters: { ensure: 'present', ...(source && { source }), revision: branch ?? commit } }];
  },
};
