// Order is settled before the run, when sshd's config may not be written yet. So every path that any
// version of the config names counts, whichever line will turn out to win.
import { groupBy, unique } from '../../src/common/collections.ts';
import { isWithin, parentOf } from '../../src/common/paths.ts';
import { wildcardToRegExp } from '../../src/common/wildcard.ts';
import type { Claim, Relation, Resource, Survey } from '../../src/provider/contract.ts';
import { afterAccount, afterEntry, afterParentOf, declaredAccount } from '../shared/order.ts';
import { expectedHome } from '../user/home.ts';
import type { Params as UserParams } from '../user/schema.ts';
import { targetOf } from './declared.ts';
import { configPaths, DEFAULT_PATTERNS, expandPattern } from './locations.ts';
import type { Params } from './schema.ts';
import { includePattern, splitDirective } from './sshd-config.ts';

interface Outlook {
  /** The resources that may change the config. */
  writers: Resource[];
  patterns: string[];
}

function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    // The plan will meet the same error, and report it on its resource.
    return undefined;
  }
}

function outlook(survey: Survey): Outlook {
  const { catalog, host } = survey;
  return catalog.once('sshd outlook', () => {
    const writers = new Set<Resource>();
    const patterns = new Set<string>();
    const includes = new Set(configPaths(survey));
    for (const include of includes) {
      const real = catalog.paths.resolve(include, true);
      const matcher = wildcardToRegExp(real);
      const fixed = real.replace(/[*?[].*/s, '');
      // A claim may be on the file, on a directory copied over it, or (for augeas) on a node inside it.
      const touches = ({ path, recursive }: Claim): boolean =>
        path === include ||
        (path.startsWith(fixed) && (matcher.test(path) || isWithin(path, real) || matcher.test(parentOf(path)))) ||
        (recursive === true && isWithin(real, path));
      const claims = catalog.paths.all.filter(touches);
      const copied = claims.flatMap(({ path, sources = [] }) =>
        sources.map((source) => source + (isWithin(real, path) ? real.slice(path.length) : '')),
      );
      const files = [include, ...copied].flatMap((pattern) => quietly(() => host.files.glob(pattern)) ?? []);
      const texts = [
        ...claims.map(({ text }) => text),
        ...files.map((file) => quietly(() => host.files.readText(file))),
      ];
      for (const { resource } of claims) writers.add(resource);
      for (const line of texts.flatMap((text) => text?.match(/^[ \t]*(include|authorizedkeysfile)\b.*/gim) ?? [])) {
        const { keyword, words = [] } = quietly(() => splitDirective(line, '')) ?? {};
        for (const word of words) if (keyword === 'include') includes.add(includePattern(word));
        for (const word of words) if (keyword === 'authorizedkeysfile') patterns.add(word);
      }
    }
    const packages = catalog.all('Package').filter(({ name }) => /^(openssh|ssh)(-server)?$/.test(name));
    return { writers: [...writers, ...packages], patterns: unique([...patterns, ...DEFAULT_PATTERNS]) };
  });
}

/** Every file that may come to hold this account's keys. */
export function likelyKeyFiles(name: string, survey: Survey): string[] {
  const { catalog, host } = survey;
  const declared = declaredAccount<UserParams>('User', name, catalog);
  const existing =
    host.accounts.localUser(name) ??
    (declared && !host.accounts.hasDirectory('passwd') ? undefined : quietly(() => host.accounts.user(name)));
  const owner = {
    name,
    uid: declared?.params.uid ?? existing?.uid ?? -1,
    home: expectedHome(name, declared?.params.home ?? existing?.home, host),
  };
  return outlook(survey).patterns.flatMap((pattern) => expandPattern(pattern, owner) ?? []);
}

export function keyRelations({ params }: Resource<Params>, survey: Survey): Relation[] {
  const { catalog } = survey;
  const { user = '' } = params;
  const target = targetOf(params);
  return catalog.once(`key relations ${user}:${target}`, () => {
    const only = (other: Resource, why: string): Relation => ({ direction: 'after', other, why, orderOnly: true });
    const memberships = catalog.once('declared members', () =>
      groupBy(
        catalog
          .all<{ members?: string[] }>('Group')
          .flatMap((group) => (group.params.members ?? []).map((member) => ({ member, group }))),
        ({ member }) => member,
      ),
    );
    const files = target === undefined ? likelyKeyFiles(user, survey) : [target];
    // The file itself is not looked at: it may be a link of the user's, and its directory mostly says it all.
    const onDisk = files.flatMap((path) => afterParentOf(path, catalog).concat(afterEntry(path, catalog)));
    // Which of the likely files is read is not known yet, so only a target's needs can make the key be skipped.
    return [
      ...afterAccount('User', user, catalog),
      ...outlook(survey).writers.map((other) => only(other, "may change sshd's config")),
      ...(memberships.get(user) ?? []).map(({ group }) => only(group, 'sshd may match on its members')),
      ...new Map(onDisk.map((relation) => [relation.other, { ...relation, orderOnly: target === undefined }])).values(),
    ];
  });
}
