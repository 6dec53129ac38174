import {
  afterUsing,
  endedLike,
  Failure,
  type Host,
  joinLines,
  normalizePath,
  type Provider,
  REDACTED,
  rewrite,
} from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { purgeEntries } from '../line-purge.ts';
import { type Alias, type Aliases, formatAlias, includedFile, parseAliases, plainRecipient } from './aliases.ts';

const ALIASES = '/etc/aliases';

const parameters = {
  name: p.matching(
    'a name',
    /^("[^"\0\r\n]+"|[^"\0\r\n]*[^"\0\s][^"\0\r\n]*)$/,
    'must not be empty or hold a quote or a newline',
  )('The local address; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  recipient: p.list(p.line)('Where the mail goes: addresses, files or `|commands`.'),
  file: p.matching('an absolute path', /^\/[^\0\r\n]*$/)('Instead of `recipient`: a file that lists them.'),
  target: p.absolutePath(`Default: \`${ALIASES}\`.`),
  provider: p.implementation(['aliases'])('The only implementation.'),
};

type Params = p.ParamsOf<typeof parameters>;

function readAliases(path: string, host: Host): Aliases {
  return host.cached(`aliases ${path}`, () => parseAliases(host.files.readText(path) ?? ''));
}

function recipientsOf({ recipient, file }: Params): string[] | undefined {
  if (file !== undefined) return [`:include:${file.trim()}`];
  return recipient?.map((each) => plainRecipient(each.trim())).filter(Boolean);
}

export const mailalias: Provider<Params> = {
  type: 'Mailalias',
  summary:
    'One mail alias. The other lines stay byte for byte. As in Puppet, it does not run `newaliases`: notify an `exec` for that.',
  parameters,

  naming: { normalize: (name) => plainRecipient(name.trim()) },

  validation: {
    check: ({ params: { recipient, file } }) =>
      recipient && file ? [{ message: "only one of 'recipient' and 'file' may be given", parameter: 'file' }] : [],
  },

  footprint: ({ params }) => [{ path: normalizePath(params.target ?? ALIASES), kind: 'edits' }],
  relations: ({ params }, { catalog }) => afterUsing(params.target ?? ALIASES, catalog),

  *plan({ name, params }, { host, isSecret }) {
    const { target = ALIASES, ensure } = params;
    const { lines, entries } = readAliases(target, host);
    const named = entries.filter((entry) => entry.name === name);
    const recipients = recipientsOf(params) ?? named[0]?.recipients ?? [];
    const wanted = ensure === 'absent' ? undefined : { name, recipients };
    if (wanted && recipients.length === 0) throw new Failure("it needs a 'recipient' or a 'file'");
    const line = wanted && formatAlias(wanted);
    // Mailers disagree on which of two entries counts, so none may differ.
    const wrong = named.filter((entry) => formatAlias(entry) !== line);
    if (wrong.length === 0 && (named.length > 0 || !wanted)) return;
    const dropped = new Set(named.flatMap(({ lineNumbers }) => lineNumbers));
    const texts = lines.flatMap((text, index) => {
      if (line !== undefined && index === named[0]?.lineNumbers[0]) return endedLike(text, line);
      return dropped.has(index) ? [] : text;
    });
    const shown = (alias: Alias | undefined): string => alias?.recipients.join(', ') ?? 'absent';
    yield {
      what: params.file === undefined ? 'recipient' : 'file',
      from: wrong[0] && isSecret(host.files.resolve(target)) ? REDACTED : shown(wrong[0]),
      to: shown(wanted),
      actions: [rewrite(target, joinLines(named.length > 0 ? texts : [...texts, `${line}\n`]), host)],
      showDiff: true,
    };
  },

  describe(name, { host, isSecret }) {
    const found = readAliases(ALIASES, host).entries.filter((entry) => entry.name === (name ?? entry.name));
    if (name !== undefined && found.length === 0) return [{ title: name, parameters: { ensure: 'absent' } }];
    const hidden = isSecret(host.files.resolve(ALIASES));
    return [...new Map(found.map((entry) => [entry.name, entry]))].map(([title, entry]) => {
      const file = includedFile(entry);
      const destination = file === undefined ? { recipient: entry.recipients } : { file };
      return { title, parameters: { ensure: 'present', ...(!hidden && destination) } };
    });
  },

  purge: {
    find: () => [ALIASES],

    *plan(_rule, context) {
      const { lines, entries } = readAliases(ALIASES, context.host);
      const declared = new Set(context.catalog.all('Mailalias').map(({ name }) => name));
      const undeclared = entries.filter(({ name }) => !declared.has(name));
      yield* purgeEntries(ALIASES, lines, undeclared, context);
    },
  },
};
