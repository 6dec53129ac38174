import { type Account, type DescribeContext, type Described, Failure, type Provider } from '../../../src/sdk/index.ts';
import { foreseeAbsent } from '../../shared/accounts/absent.ts';
import { leftAlone } from '../../shared/left-alone.ts';
import { destinationOf } from './declared/destination.ts';
import { declaredKeys, declaredLineIn, decodeResource, keyTargetOf, TYPE } from './declared/keys.ts';
import { contentOwner } from './declared/other-resources.ts';
import { faultInLine } from './format/authorized-keys.ts';
import { splitKeyOptions } from './format/key-options.ts';
import { leftover } from './leftover.ts';
import { doomedByKey } from './plan/dooms.ts';
import { keyFootprint, keyFootprintOfPurge } from './plan/footprint.ts';
import { placeKeys } from './plan/place.ts';
import { purgeAllKeys } from './plan/purge.ts';
import { keyRelations } from './plan/relations.ts';
import { revokeKey } from './plan/revoke.ts';
import { removeOldKeys } from './plan/rotation.ts';
import { logins } from './plan/undo.ts';
import { type Params, parameters } from './schema.ts';
import { openKeyFile, sshdPaths } from './sshd/key-file.ts';
import { requireKeyFileMounted } from './sshd/mounted.ts';
import { requireReadable } from './verdict/in-turn.ts';
import { harmOfOpening } from './verdict/opened-paths.ts';
import { reportVerdict, reportVerdicts } from './verdict/report.ts';

function describeKeys(account: Account, context: DescribeContext): Described[] {
  const seen = new Set<string>();
  const names = new Set<string>();
  return sshdPaths(account, context).flatMap((target) =>
    openKeyFile(target, account, context.host).lines.flatMap(({ key, comment, options, spelling }, index) => {
      if (!key || seen.has(`${target} ${spelling}`)) return [];
      const fault = /[\r\udc80-\udcff]/u.test(spelling) ? 'it is not plain UTF-8' : faultInLine({ key, options });
      if (fault) {
        context.omit(`the key on line ${index + 1} of ${target}`, fault);
        return [];
      }
      // One name stands for one line of a file. Left out, a second key of that name would be purged.
      const name = names.has(`${target} ${comment}`) ? `${comment} (line ${index + 1})`.trim() : comment;
      seen.add(`${target} ${spelling}`);
      names.add(`${target} ${name}`);
      const [type, base64] = spelling.slice(options.length).trimStart().split(' ');
      const described = {
        name,
        comment: name === comment ? undefined : comment,
        ensure: 'present',
        user: account.name,
        type,
        key: base64,
        options: splitKeyOptions(options),
        target,
      };
      return { title: `${account.name} ${target}:${index + 1}`, parameters: described };
    }),
  );
}

function refuseFingerprint({ key = '' }: Params): void {
  if (/^(SHA256|MD5):/.test(key))
    throw new Failure("'key' is a fingerprint, so only lines with this name are removed", {
      hint: "give the key's base64 field",
    });
}

export const sshAuthorizedKey: Provider<Params> = {
  type: TYPE,
  summary: 'One line of a key file that sshd reads.',
  parameters,
  outline: ['ensure', 'user', 'type', 'options'],
  isNeededEarly: (name) => ['ensure', 'user', 'target'].includes(name),

  naming: { identity: ({ name, params }) => `${params.user}\n${keyTargetOf(params)}\n${name}` },

  validation: {
    check(resource) {
      const { params } = resource;
      const lacking = (['user', 'key'] as const).filter(
        (name) => params[name] === undefined && (name === 'user' || params.ensure !== 'absent'),
      );
      if (lacking.length > 0) return lacking.map((name) => ({ message: `the parameter '${name}' is required` }));
      const { present, fault } = decodeResource(resource);
      return present && fault ? [{ message: fault, doomed: true }] : [];
    },

    foresee({ params }, { catalog }) {
      if (params.ensure !== 'absent') return foreseeAbsent('User', params.user, 'user', catalog);
      refuseFingerprint(params);
      return [];
    },
  },

  footprint: keyFootprint,

  relations: keyRelations,

  dooms: doomedByKey,

  revokes: ({ params }) => params.ensure === 'absent',

  *plan(resource, context) {
    const { host, catalog } = context;
    const declared = declaredKeys(catalog).of(resource);
    const { user, fault, target } = declared;
    if (!declared.present) {
      yield* revokeKey(declared, context);
      refuseFingerprint(resource.params);
      // Puppet revokes by the name alone, so manifests often have a placeholder there.
      if (fault)
        leftAlone(context, `only lines with this name are removed, because ${fault}`, "correct 'key', or leave it out");
      return;
    }
    if (fault) throw new Failure(fault);
    const account = host.accounts.requireUser(user);
    const path = destinationOf(target, account, context);
    requireKeyFileMounted(path, context);
    yield* placeKeys([declared], account, context);
    yield* removeOldKeys(declared, context);
    const file = openKeyFile(path, account, host);
    const owner = declaredLineIn(declared, file) ? undefined : contentOwner(file, context);
    if (owner)
      context.notDone(
        `the key is not added to ${path}, because ${owner.ref} sets that file's content`,
        'put its line in that content, or take the content out of the catalog',
      );
    // A key that is only simulated is not there to be judged at the end.
    if (!context.willApply(resource)) reportVerdict(declared, context, false);
    else requireReadable(declared, context);
  },

  batching: {
    key: ({ params }) => params.user ?? '',
    reorders: true,

    *plan(resources, context) {
      const sound = resources.map(declaredKeys(context.catalog).of).filter(({ present, fault }) => present && !fault);
      const account = sound[0] && context.host.accounts.user(sound[0].user);
      if (account) yield* placeKeys(sound, account, context);
    },
  },

  lastStep: reportVerdicts,

  logins: { ...logins, harmOfOpening },

  leftover,

  purge: { find: keyFootprintOfPurge, plan: purgeAllKeys },

  describe(name, context) {
    const all = context.host.accounts.localUsers().flatMap((account) => describeKeys(account, context));
    return all.filter(
      ({ parameters: described }) => name === undefined || (described.comment ?? described.name) === name,
    );
  },
};
