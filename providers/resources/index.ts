import { canonicalType } from '../../src/catalog/reference.ts';
import type { Provider } from '../../src/provider/contract.ts';
import { type Params, parameters, ruleFrom } from './schema.ts';

const PURGEABLE = ['User', 'Group', 'Ssh_authorized_key'];

export const resources: Provider<Params> = {
  type: 'Resources',
  summary: 'Purges a whole type. It runs when nothing else is ready, so after the declared resources.',
  parameters,
  normalizeName: (name) => name.toLowerCase(),
  late: true,
  needsRoot: true,

  check({ name, params }) {
    const type = canonicalType(name);
    if (params.location && type !== 'Ssh_authorized_key')
      return [{ message: "'location' is only for ssh_authorized_key", parameter: 'location' }];
    return params.purge && !PURGEABLE.includes(type)
      ? [{ message: `purging ${type} is not supported`, unsupported: true }]
      : [];
  },

  relations({ name }, { catalog }) {
    const other = name === 'group' ? catalog.find('Resources', 'user') : undefined;
    return other ? [{ direction: 'after', other, why: 'users go before their groups', orderOnly: true }] : [];
  },

  async *plan({ name, params }, context) {
    const provider = context.catalog.providers.find(({ type }) => type === canonicalType(name));
    if (params.purge && provider?.purge) yield* provider.purge(ruleFrom(params), context);
  },
};
