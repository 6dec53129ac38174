import { type Host, unlessFailing } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { lettersOf, type Rule } from './acl.ts';

const ENTRY = /^(d:|default:)?(?:(u|user|g|group):([^:,\0\r\n]*)|(m|mask|o|other):):([0-7]|[-rwxX]*)$/;
const TAGS: Record<string, string> = { u: 'user', g: 'group', m: 'mask', o: 'other' };

export const parameters = {
  path: p.absolutePath('The file or directory; by default the title.'),
  action: p.choice(['set', 'exact', 'unset', 'purge'])(
    '`set`, the default, adds the entries. `exact` also removes all others, `unset` removes these, and `purge` all.',
  ),
  permission: {
    ...p.list(p.matching('an ACL entry', ENTRY, "must be an entry such as 'group:team:rwx' or 'default:other::r-X'"))(
      'Entries such as `group:team:rwX` and `default:user:ada:r--`.',
    ),
    unordered: true,
  },
  recursive: p.boolean('Whether everything beneath gets them too. Default: false.'),
  recursemode: p.choice(['lazy', 'deep'])(
    'With `lazy`, the default, a compiled catalog leaves the modes beneath alone while the directory itself is right.',
  ),
  ignore_missing: p.choice(['false', 'quiet', 'notify'])('Unless `false`, the default, a missing path is no failure.'),
  provider: p.implementation(['posixacl'])('The only implementation.'),
};

export type Params = p.ParamsOf<typeof parameters>;

export function entriesOf({
  permission = [],
}: Params): { prefix: string; tag: string; who: string; letters: string }[] {
  return permission.map((text) => {
    const [, isDefault, named, who = '', unnamed, rights = ''] = ENTRY.exec(text) ?? [];
    const given = [/r/, /w/, /x/i].map((letter) => letter.exec(rights)?.[0] ?? '-').join('');
    return {
      prefix: isDefault ? 'default:' : '',
      tag: TAGS[(named ?? unnamed ?? '').charAt(0)] ?? '',
      who: who.replaceAll('\\040', ' '),
      letters: /\d/.test(rights) ? lettersOf(Number(rights)) : given,
    };
  });
}

/** With ids for names. An account that does not exist has no entry to take away. */
export function ruleOf(params: Params, { accounts }: Host, isLenient = params.action === 'unset'): Rule {
  const { action = 'set' } = params;
  const entries = (action === 'purge' ? [] : entriesOf(params)).flatMap(({ prefix, tag, who, letters }) => {
    const find = (): number => (tag === 'user' ? accounts.uid(who) : accounts.gid(who));
    const id = who && (isLenient ? unlessFailing(find) : find());
    return id === undefined ? [] : [[`${prefix}${tag}:${id}`, letters] as const];
  });
  return { action, entries: new Map(entries) };
}
