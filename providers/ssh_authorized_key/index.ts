import { Failure, reasonOf } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Described, PlanContext, Provider, Survey } from '../../src/provider/contract.ts';
import { declaredAccount, requireMounted } from '../shared/order.ts';
import type { Params as UserParams } from '../user/schema.ts';
import { keysCommand } from './audit.ts';
import { faultInOptions, splitKeyOptions } from './authorized-keys.ts';
import { type DeclaredKey, declaredKeys, TYPE, targetOf } from './declared.ts';
import { destinationOf, obstaclesTo } from './destination.ts';
import { openKeyFile, pathsOf } from './key-file.ts';
import { sshdLocations } from './locations.ts';
import { isInPlace, isSpokenFor, placeKeys, revokeKey } from './place.ts';
import { purgeAllKeys, warnOnce } from './purge.ts';
import { keyRelations, likelyKeyFiles } from './relations.ts';
import { type Params, parameters } from './schema.ts';
import { contentOwner } from './sharing.ts';

function warnIfUnusable(declared: DeclaredKey, account: Account, context: PlanContext): void {
  const { host, catalog } = context;
  const file = openKeyFile(destinationOf(declared.target, account, context), account, host);
  const owner = isInPlace(declared, file) ? undefined : contentOwner(file, context);
  if (owner) context.warn(`the key is not added to ${file.path}, because ${owner.ref} sets that file's content`);
  if (declared.key?.useless) context.warn(`this key cannot work: ${declared.key.useless}`);

  const purged =
    declaredAccount<UserParams>('User', account.name, catalog)?.params.purge_ssh_keys ||
    catalog.find('Resources', 'ssh_authorized_key');
  const copies =
    purged || declared.options === ''
      ? []
      : (file.byId.get(declared.key?.id ?? '') ?? []).flatMap((index) => file.lines[index] ?? []);
  if (copies.some((line) => line.options !== declared.options && !isSpokenFor(line, file, context))) {
    context.warn(
      `${file.path} also has this key with other options, and sshd may use that line`,
      "'purge_ssh_keys' removes it",
    );
  }
  host.cached(`obstacles ${account.name}:${file.path}`, () => {
    try {
      for (const obstacle of obstaclesTo(file, context)) warnOnce(obstacle, context);
    } catch (error) {
      // With a target, the key itself does not need sshd's config.
      warnOnce(reasonOf(error), context);
    }
  });
}

function describeKeys(account: Account, survey: Survey): Described[] {
  const seen = new Set<string>();
  return pathsOf(sshdLocations(account, survey), account, survey.host).flatMap((target) =>
    openKeyFile(target, account, survey.host).lines.flatMap(({ key, comment, options, spelling }, index) => {
      // One name stands for one line of a file.
      if (!key || faultInOptions(options) || /[\r\udc80-\udcff]/u.test(spelling) || seen.has(`${target} ${comment}`))
        return [];
      seen.add(`${target} ${comment}`);
      const [type, base64] = spelling.slice(options.length).trimStart().split(' ');
      const described = {
        name: comment,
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

export const sshAuthorizedKey: Provider<Params> = {
  type: TYPE,
  summary: 'One line of a key file that sshd reads. See [SSH keys](keys.md).',
  parameters,
  flags: {
    'sshd-config': { value: 'file', help: 'the config of an sshd, instead of /etc/ssh/sshd_config; repeatable' },
  },
  command: keysCommand,
  identity: ({ name, params }) => `${params.user}\n${targetOf(params)}\n${name}`,

  check({ params }) {
    const lacking = (['user', 'key'] as const).filter(
      (name) => params[name] === undefined && (name === 'user' || params.ensure !== 'absent'),
    );
    return lacking.map((name) => ({ message: `the parameter '${name}' is required` }));
  },

  relations: keyRelations,

  editedPaths({ params }, survey) {
    const target = targetOf(params);
    const paths = target === undefined ? likelyKeyFiles(params.user ?? '', survey) : [target];
    return params.ensure === 'absent' ? [] : paths.map((path) => survey.catalog.paths.resolve(path));
  },

  togetherBy: ({ params }) => params.user ?? '',

  *planTogether(resources, context) {
    const sound = resources.map(declaredKeys(context.catalog).of).filter(({ present, fault }) => present && !fault);
    const account = sound[0] && context.host.accounts.user(sound[0].user);
    if (account) yield* placeKeys(sound, account, context);
  },

  *plan(resource, context) {
    const { host, catalog } = context;
    const declared = declaredKeys(catalog).of(resource);
    const { user, fault, target } = declared;
    if (declared.present) {
      if (fault) throw new Failure(fault);
      const account = host.accounts.requireUser(user);
      requireMounted(catalog.paths.resolve(destinationOf(target, account, context)), context);
      yield* placeKeys([declared], account, context);
      warnIfUnusable(declared, account, context);
      return;
    }
    const gone = declaredAccount<UserParams>('User', user, catalog)?.params.ensure === 'absent';
    const account = gone ? host.accounts.localUser(user) : host.accounts.user(user);
    // The file that it names may outlive the account.
    const holder =
      account ??
      (target === undefined
        ? undefined
        : { name: user, uid: 0, gid: 0, comment: '', home: '/nonexistent', shell: '', local: true });
    if (holder) yield* revokeKey(declared, holder, context);
    if (fault) context.warn(`only lines with this name are removed, because ${fault}`);
  },

  purge: purgeAllKeys,

  describe(name, survey) {
    const all = survey.host.accounts.localUsers().flatMap((account) => describeKeys(account, survey));
    return all.filter(({ parameters: described }) => name === undefined || described.name === name);
  },
};
