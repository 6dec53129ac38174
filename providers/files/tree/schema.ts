import * as v from 'valibot';
import type { Mapping, ValidationIssue } from '../../../src/sdk/index.ts';
import { passwordsIn } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { isWebSource } from '../../shared/source-paths.ts';
import { NUMERIC_MODE, SYMBOLIC_MODE } from './mode.ts';

const mode = p.kind(
  'an octal or symbolic mode',
  v.pipe(
    v.union([v.string(), v.number()], 'must be a mode'),
    // In JSON, 420 might be 0644 written by a program or 0420 written by a person. YAML's numbers arrive as text.
    v.check((value) => typeof value === 'string', 'must be in quotes, such as "0644"'),
    v.transform((value) => String(value).replace(/^\d{1,3}$/, (digits) => digits.padStart(4, '0'))),
    v.check(
      (value) => NUMERIC_MODE.test(value) || SYMBOLIC_MODE.test(value),
      'must be octal, such as 0644, or symbolic, such as u=rw,go=r',
    ),
  ),
);

const oneSource = p.kind(
  'a path, or a `file:`, `http:`, `https:` or `puppet:` URL',
  v.pipe(
    v.string('must be text'),
    v.check((value) => /^(\/|[a-z][a-z0-9+.-]*:)[^\0]*(?<!\n)$/i.test(value), 'must be an absolute path or a URL'),
    v.check(
      (value) => /^(\/|file:\/|https?:|puppet:\/\/[^/]*\/[^/])/i.test(value),
      `${p.UNSUPPORTED}is not supported; paths, file:, http:, https: and puppet:///modules/ are`,
    ),
    v.check((value) => !isWebSource(value) || URL.canParse(value), 'must be a well-formed URL'),
  ),
);

export function sources(doc: string): p.Parameter<string[]> {
  return { ...p.list(oneSource)(doc), localPath: true, secretsIn: passwordsIn };
}

/** What a concat_file has too. */
export const sharedParameters = {
  path: p.absolutePath('By default the title.'),
  name: p.absolutePath('Another name for `path`.'),
  owner: p.list(p.accountName)('Any of these will do; the first is set.'),
  group: p.list(p.accountName)('Any of these will do; the first is set.'),
  mode: mode(
    'A numeric mode gives a directory `x` wherever it has `r`. New directories get 0755 and new files 0644, unless they hold a [secret](../secrets.md).',
  ),
  replace: p.boolean(
    '`false` leaves what is already there: it is neither replaced, removed nor purged. Default: true.',
  ),
  backup: p.either(
    p.boolean,
    p.matching('a suffix or a bucket name', /^[^/\0\r\n]+$/),
  )(
    '`false` keeps no copy, and lets a change go ahead without a record; `.suffix` also keeps one beside the file. Default: a copy in the backup store.',
  ),
  validate_cmd: p.text(
    'Must accept the new content, in the file that `%` names, before it goes in place. Without `%`, it [judges the change in its place](file.md#checking-a-file).',
  ),
  show_diff: p.boolean('`false` keeps the content out of diffs.'),
  seluser: p.line('The user of its [SELinux label](../selinux.md), such as `system_u`.'),
  selrole: p.line("The label's role, such as `object_r`."),
  seltype: p.line("The label's type, such as `etc_t`."),
  selrange: p.line("The label's range, such as `s0`."),
  selinux_ignore_defaults: p.boolean(
    'Whether the parts of the label that are left out ignore the policy. By default they follow it in a catalog that Puppet compiled, and otherwise only in a new entry.',
  ),
};

export const parameters = {
  ensure: p.either(
    p.choice(['present', 'absent', 'file', 'directory', 'link'], { symlink: 'link', false: 'absent' }),
    p.matching(
      'a path to link to',
      // A bare word is far more often a mistyped keyword than a file's name.
      /^[^\0]*\/[^\0]*(?<!\n)$|^[\w+-]*\.[\w.+-]+$/,
      'must be present, absent, file, directory, link or a path to link to',
    ),
  )('Left out, it follows from `content`, `source` or `target`; without those, only what exists is managed.'),
  ...sharedParameters,
  content: p.content('The whole content.'),
  source: sources('Copy from the first of these that exists.'),
  sourceselect: p.choice(['first', 'all'])('`all` merges the source directories; the earlier wins.'),
  source_permissions: p.choice(['ignore', 'use', 'use_when_creating'])(
    'Whether owner, group and mode come from the source. Default: `ignore`.',
  ),
  target: p.matching('text', /^[^\0]+(?<!\n)$/, 'must not be empty or end in an empty line')('What a link points to.'),
  links: p.choice(['manage', 'follow'], { ignore: 'manage' })(
    'Whether a link at the path or source is itself managed (default) or followed. Other content, or another kind of entry, replaces the link either way.',
  ),
  parents: p.boolean("Make the [missing directories](file.md#missing-directories) above it, as root's and 0755."),
  force: p.boolean('Allow directories to be removed or replaced.'),
  recurse: p.choice(['true', 'false', 'remote'], { inf: 'true' })(
    'Manage what is beneath too; `remote` only what the source has.',
  ),
  recurselimit: p.integer(0)('How many levels to descend. With `force`, a directory that a purge reaches goes whole.'),
  purge: p.boolean('With `recurse: true`, remove what neither the source nor the catalog has.'),
  ignore: p.list(p.fileName)('Names that recursion leaves alone, as shell patterns.'),
  validate_replacement: p.matching(
    'text',
    /^[^\0]+$/,
    'must not be empty',
  )('What stands for the file in `validate_cmd`. Default: `%`.'),
  provider: p.implementation(['posix'])('The only implementation.'),
  checksum: {
    ...p.ignored,
    takes: '`md5`, `sha1`, `sha224`, `sha256`, `sha384`, `sha512` or `etag`',
    doc: 'The type of `checksum_value`; by default what its length shows. With `etag`, a file that has the checksum in the `ETag` of its source is not fetched. Content is always compared whole.',
  },
  checksum_value: {
    ...p.ignored,
    takes: 'a checksum in hexadecimal',
    doc: 'For a [source on the web](../downloads.md): what the download must have. A file that has it is not fetched.',
  },
  ...p.allIgnored(['max_files', 'staging_location']),
};

export type Params = p.ParamsOf<typeof parameters>;

export function twoPaths({ name, path }: Pick<Params, 'name' | 'path'>): ValidationIssue[] {
  if (name === undefined || path === undefined || name === path) return [];
  return [{ message: "'name' is another name for 'path', and the two differ", parameter: 'name' }];
}

export function puppetBackup(parameters: Mapping): Mapping {
  return parameters.backup === true || parameters.backup === 'true'
    ? { ...parameters, backup: '.puppet-bak' }
    : parameters;
}

/** Puppet's shorthand `ensure => '/target'` makes a link. */
export function linkTargetOf({ ensure, target }: Pick<Params, 'ensure' | 'target'>): string | undefined {
  if (ensure?.includes('/') || ensure?.includes('.')) return ensure;
  return ensure === 'link' || ensure === undefined || ensure === 'present' ? target : undefined;
}

export function recurses({ recurse }: Pick<Params, 'recurse'>): boolean {
  return recurse !== undefined && recurse !== 'false';
}
