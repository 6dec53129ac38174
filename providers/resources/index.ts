import { type Catalog, canonicalType, didYouMean, type Provider, type Relation } from '../../src/sdk/index.ts';
import { ruleFrom } from '../shared/accounts/purge-rule.ts';
import { type Params, parameters } from './schema.ts';

const PURGEABLE = ['User', 'Group', 'Ssh_authorized_key', 'Host', 'Cron', 'Sshkey', 'Mailalias', 'Yumrepo'];
/** Whether a job has moved, or adopts an unnamed one, is known only once it has been applied. */
const AFTER_DECLARED = ['cron'];
/** A group can go only after its users. An account that waits for an id to come free has its keys only after both. */
const PURGED_FIRST = new Map([
  ['group', ['user']],
  ['ssh_authorized_key', ['user', 'group']],
]);

function purgeOf(name: string, catalog: Catalog): Provider['purge'] {
  return catalog.providers.find(canonicalType(name))?.purge;
}

export const resources: Provider<Params> = {
  type: 'Resources',
  summary: 'Purges a whole type.',
  parameters,
  isNeededEarly: () => true,
  needsRoot: true,

  naming: { normalize: (name) => name.toLowerCase() },

  validation: {
    check({ name, params }) {
      const type = canonicalType(name);
      if (params.location && type !== 'Ssh_authorized_key')
        return [{ message: "'location' is only for ssh_authorized_key", parameter: 'location' }];
      return params.purge && !PURGEABLE.includes(type)
        ? [
            {
              message: `purging ${type} is not supported`,
              hint: didYouMean(
                name,
                PURGEABLE.map((each) => each.toLowerCase()),
              ),
              unsupported: true,
              needs: 'purge',
            },
          ]
        : [];
    },
  },

  relations({ name }, { catalog }) {
    const purges = (PURGED_FIRST.get(name) ?? []).flatMap((type): Relation[] => {
      const other = catalog.find('Resources', type);
      return other ? [{ direction: 'after', other, why: `the ${type}s are purged first`, orderOnly: true }] : [];
    });
    const declared = (AFTER_DECLARED.includes(name) ? catalog.all(canonicalType(name)) : []).map(
      (other): Relation => ({
        direction: 'after',
        other,
        why: 'is applied first',
        strength: 'weak',
        orderOnly: true,
      }),
    );
    return [...purges, ...declared];
  },

  footprint: ({ name, params }) =>
    params.purge
      ? [{ kind: 'purges', find: (context) => purgeOf(name, context.catalog)?.find(ruleFrom(params), context) ?? [] }]
      : [],

  // A purge of keys sees for itself whether the declared ones are in place and work.
  revokes: ({ name }) => name === 'ssh_authorized_key',

  phase: 'purge',

  async *plan({ name, params }, context) {
    if (params.purge) yield* purgeOf(name, context.catalog)?.plan(ruleFrom(params), context) ?? [];
  },
};
