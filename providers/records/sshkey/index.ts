import { afterUsing, normalizePath, type Provider } from '../../../src/sdk/index.ts';
import { inTarget } from '../../shared/leftovers.ts';
import { afterPackage } from '../../shared/packages.ts';
import { readWrittenKey } from '../../shared/ssh/declared-key.ts';
import { faultInKey } from '../../shared/ssh/key-blob.ts';
import { describeRecords } from '../record-file.ts';
import { placeHostKey, purgeHostKeys, readKnownHosts, removeHostKey, requireType } from './plan.ts';
import { hostAndTypeOf, hostKeyTitle, KNOWN_HOSTS, type Params, parameters, TYPES } from './schema.ts';

export const sshkey: Provider<Params> = {
  type: 'Sshkey',
  summary: "A host's key in a known_hosts file.",
  parameters,
  isNeededEarly: (name) => name !== 'key',

  naming: { identity: (resource) => hostKeyTitle(hostAndTypeOf(resource)) },

  validation: {
    check(resource) {
      const { type } = hostAndTypeOf(resource);
      if (type !== undefined && !TYPES.includes(type))
        return [{ message: `'${type}' in the title is not a type of key` }];
      const { ensure, key: text } = resource.params;
      if (ensure === 'absent' || text === undefined) return [];
      const { key, fault = key && faultInKey(key) } = readWrittenKey(text, type);
      return fault ? [{ message: fault, parameter: 'key', doomed: true }] : [];
    },

    foresee(resource) {
      if (resource.params.ensure !== 'absent' && !resource.doomed) requireType(hostAndTypeOf(resource).type);
      return [];
    },
  },

  footprint: ({ params }) => [{ path: normalizePath(params.target ?? KNOWN_HOSTS), kind: 'edits' }],
  relations: ({ params: { target } }, { catalog }) => [
    ...afterUsing(target ?? KNOWN_HOSTS, catalog),
    ...(target ? [] : afterPackage(['openssh-client', 'openssh-clients', 'openssh'], 'makes /etc/ssh', catalog)),
  ],

  sharedFile: ({ params }) => params.target ?? KNOWN_HOSTS,

  revokes: ({ params }) => params.ensure === 'absent',

  plan: (resource, context) => (resource.params.ensure === 'absent' ? removeHostKey : placeHostKey)(resource, context),

  describe(name, context) {
    const found = readKnownHosts(KNOWN_HOSTS, context.host)
      .records.entries.filter(
        (entry) =>
          !entry.marker && TYPES.includes(entry.type) && [undefined, entry.name, hostKeyTitle(entry)].includes(name),
      )
      .map((entry) => ({
        path: KNOWN_HOSTS,
        title: hostKeyTitle(entry),
        values: { key: entry.key, host_aliases: entry.aliases },
      }));
    return describeRecords(name, found, context);
  },

  leftover: {
    ...inTarget,
    clues: (resource) => inTarget.clues?.({ ...resource, name: hostAndTypeOf(resource).name }),
  },

  purge: {
    find: () => [KNOWN_HOSTS],
    plan: (_rule, context) => purgeHostKeys(context),
  },
};
