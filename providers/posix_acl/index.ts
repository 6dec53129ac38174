import {
  afterUsing,
  isBeneath,
  isWithin,
  normalizePath,
  type Provider,
  type ReadContext,
  type Relation,
  type Resource,
} from '../../src/sdk/index.ts';
import { afterAccount } from '../shared/accounts/relations.ts';
import { afterPackage } from '../shared/packages.ts';
import { isNamed, parseAcl } from './acl.ts';
import { undo, withNames } from './changes.ts';
import { plan } from './plan.ts';
import { entriesOf, type Params, parameters, ruleOf } from './schema.ts';
import { readAcls } from './tools.ts';

function relations({ name, params }: Resource<Params>, { catalog }: ReadContext): Relation[] {
  const real = catalog.paths.resolve(name, true);
  const within = params.recursive
    ? catalog.paths.all.filter(({ kind, path }) => kind === 'owns' && isWithin(path, real))
    : [];
  const above = catalog.all('Posix_acl').filter((other) => isBeneath(name, other.name));
  const accounts =
    params.action === 'unset' || params.action === 'purge' ? [] : entriesOf(params).filter(({ who }) => who);
  return [
    ...afterUsing(name, catalog),
    ...within.map(({ resource: other, path }): Relation => ({ direction: 'after', other, why: `covers ${path}` })),
    ...above.map((other): Relation => ({ direction: 'after', other, why: `lies in ${other.name}` })),
    ...accounts.flatMap(({ tag, who }) => afterAccount(tag === 'user' ? 'User' : 'Group', who, catalog)),
    ...afterPackage(['acl'], 'needs setfacl', catalog),
  ];
}

/** Whom an entry is for, however that is spelt. */
function holderOf(entry: string): string {
  return JSON.stringify([entry.startsWith('d'), entriesOf({ permission: [entry] }).map(({ tag, who }) => [tag, who])]);
}

export const posixAcl: Provider<Params> = {
  type: 'Posix_acl',
  summary: 'The access control list of a file or a tree.',
  parameters,
  standsIn: true,
  yieldsName: true,
  naming: { parameter: 'path', normalize: normalizePath },
  validation: {
    check: ({ params }) =>
      params.permission || params.action === 'purge' ? [] : [{ message: "the parameter 'permission' is required" }],
  },
  outline: ['action', 'permission', 'recursive'],
  footprint: ({ name, params }) => [{ path: name, kind: 'edits', recursive: params.recursive, isConditional: true }],
  relations,
  leftover: {
    remedy: "declare it with 'action: unset'",
    clues: ({ name, params }) => (params.action === 'unset' ? [] : [name, ...(params.permission ?? [])]),
    dropped([path, ...before], [pathNow, ...now]) {
      if (path === undefined || path !== pathNow) return undefined;
      const kept = new Set(now.map(holderOf));
      const remedy = "apply it once as the only 'permission', with 'action: unset'";
      return before
        .filter((entry) => !kept.has(holderOf(entry)))
        .map((entry) => ({ clues: [path, entry], shownAs: `The entry ${entry} of Posix_acl[${path}]`, remedy }));
    },
    async isThere([path, ...permission], { host }) {
      if (path === undefined || !host.which('getfacl')) return false;
      const [acl = ''] = (await readAcls(host.files.resolve(path), false, host)).values();
      return [...ruleOf({ permission }, host, true).entries.keys()].some(
        (key) => isNamed(key) && parseAcl(acl).has(key),
      );
    },
  },
  plan,
  undo,

  async describe(name, { host }) {
    if (name === undefined) return [];
    const acls = await readAcls(host.files.resolve(name), false, host);
    return [...acls.values()].map((acl) => ({
      title: name,
      parameters: { action: 'exact', permission: withNames(acl.split(','), host) },
    }));
  },
};
