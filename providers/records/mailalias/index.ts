import { afterUsing, Failure, normalizePath, type Provider } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { inTarget } from '../../shared/leftovers.ts';
import { describeRecords, purgeRecords, recordChange, recordReader, spliceRecords } from '../record-file.ts';
import { aliasesFormat, formatAlias, includedFile, plainRecipient } from './aliases.ts';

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

const readAliases = recordReader(aliasesFormat);

function recipientsOf({ recipient, file }: Params): string[] | undefined {
  if (file !== undefined) return [`:include:${file.trim()}`];
  return recipient?.map((each) => plainRecipient(each.trim())).filter(Boolean);
}

export const mailalias: Provider<Params> = {
  type: 'Mailalias',
  summary: 'One mail alias.',
  parameters,

  naming: { normalize: (name) => plainRecipient(name.trim()) },

  validation: {
    check: ({ params: { recipient, file } }) =>
      recipient && file ? [{ message: "only one of 'recipient' and 'file' may be given", parameter: 'file' }] : [],
  },

  footprint: ({ params }) => [{ path: normalizePath(params.target ?? ALIASES), kind: 'edits' }],
  relations: ({ params }, { catalog }) => afterUsing(params.target ?? ALIASES, catalog),
  sharedFile: ({ params }) => params.target ?? ALIASES,

  *plan({ name, params }, context) {
    const { target = ALIASES, ensure } = params;
    const { file, lines, records } = readAliases(target, context.host);
    const named = records.find(name);
    const recipients = recipientsOf(params) ?? named[0]?.recipients ?? [];
    const wanted = ensure === 'absent' ? undefined : { name, recipients };
    if (wanted && recipients.length === 0) throw new Failure("it needs a 'recipient' or a 'file'");
    const line = wanted && formatAlias(wanted);
    // Mailers disagree on which of two entries counts, so none may differ.
    const wrong = named.filter((entry) => formatAlias(entry) !== line);
    if (wrong.length === 0 && (named.length > 0 || !wanted)) return;
    const edit = {
      what: params.file === undefined ? 'recipient' : 'file',
      from: wrong[0]?.recipients.join(', '),
      to: wanted?.recipients.join(', '),
      keepsValues: recipientsOf(params) === undefined,
      lines: spliceRecords(lines, named, line),
    };
    yield recordChange(file, edit, context);
  },

  describe(name, context) {
    const found = readAliases(ALIASES, context.host)
      .records.entries.filter((entry) => entry.name === (name ?? entry.name) && entry.recipients.length > 0)
      .map((entry) => {
        const file = includedFile(entry);
        return { path: ALIASES, title: entry.name, values: file ? { file } : { recipient: entry.recipients } };
      });
    return describeRecords(name, found, context);
  },

  leftover: inTarget,

  purge: {
    find: () => [ALIASES],

    *plan(_rule, context) {
      const { file, records } = readAliases(ALIASES, context.host);
      const declared = new Set(context.catalog.all('Mailalias').map(({ name }) => name));
      const undeclared = records.entries.filter(({ name }) => !declared.has(name));
      yield* purgeRecords(ALIASES, file, undeclared, context);
    },
  },
};
