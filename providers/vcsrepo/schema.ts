import * as v from 'valibot';
import {
  credentialsInUrls,
  isMapping,
  type Resource,
  reasonOf,
  splitCredentials,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';

const refName = p.matching('a name in git', /^[^-\s\0][^\s\0]*$/, "must be one word that does not start with '-'");

const url = p.kind(
  'a URL or an absolute path',
  v.pipe(
    v.unknown(),
    v.check((value) => !isMapping(value), `${p.UNSUPPORTED}names several remotes, which is not supported`),
    v.string('must be text'),
    v.regex(/^(\/|[^-\s/][^\s/]*:)[^\0\r\n]*$/, 'must be a URL or an absolute path'),
  ),
);

export const parameters = {
  path: p.absolutePath('The working copy; by default the title.'),
  ensure: p.choice(['present', 'latest', 'absent', 'bare', 'mirror'])(
    'Default: `present`. `latest` follows a branch or a tag. `bare` and `mirror` need Ruby.',
  ),
  source: {
    ...url('The repository to clone. A password in it is secret, and is not stored.'),
    secretsIn: credentialsInUrls,
  },
  revision: refName('A branch, a tag or a commit.'),
  branch: refName('The branch to clone, if there is no `revision`.'),
  remote: refName('The name of the remote. Default: `origin`.'),
  depth: p.integer(0)('How many commits of history to fetch. Default: all.'),
  submodules: p.boolean('Whether submodules are checked out too. Default: true.'),
  user: p.accountName('The user who clones and fetches.'),
  owner: p.accountName('The owner of all its files.'),
  group: p.accountName('The group of all its files.'),
  identity: p.absolutePath('The private key for ssh.'),
  umask: p.matching('an octal umask', /^0?[0-7]{1,4}$/)('The umask for git. Default: `022`.'),
  excludes: p.list(p.line)('The lines of `.git/info/exclude`.'),
  force: p.boolean('Whether local work, or whatever else is in the way, may be discarded. Default: false.'),
  safe_directory: p.boolean('Whether `/etc/gitconfig` lets others than its `owner` use it.'),
  trust_server_cert: p.boolean("Whether the server's certificate goes unchecked. Default: false."),
  keep_local_changes: p.boolean('Whether edits are merged into a new revision, which needs Ruby. Default: false.'),
  provider: p.implementation(['git'])('Default: `git`.'),
  ...p.allIgnored(['tmpdir']),
};

export type Params = p.ParamsOf<typeof parameters>;

export function check({ name, params }: Resource<Params>): ValidationIssue[] {
  const { ensure, source, revision = '', remote = 'origin' } = params;
  const issues: ValidationIssue[] = [];
  const lacks = (parameter: string, what: string): number =>
    issues.push({ message: `${what} is not supported`, parameter, unsupported: true });
  if (name === '/') issues.push({ message: 'the root directory cannot be a working copy', doomed: true });
  if (ensure === 'bare' || ensure === 'mirror') lacks('ensure', `'ensure: ${ensure}'`);
  else if (source === undefined && ensure !== 'absent') lacks('source', "a repository without a 'source'");
  if (/[~^:?*[\\]|@\{|\.\.|^refs\/|^HEAD$/.test(revision) || revision.startsWith(`${remote}/`))
    lacks('revision', "a 'revision' that is not the plain name of a branch, a tag or a commit");
  if (params.keep_local_changes) lacks('keep_local_changes', "'keep_local_changes'");
  if (params.excludes && (params.owner ?? params.group)) lacks('excludes', "'excludes' with an 'owner' or a 'group'");
  try {
    splitCredentials(source ?? '');
  } catch (error) {
    issues.push({ message: reasonOf(error), parameter: 'source', doomed: true });
  }
  return issues;
}
