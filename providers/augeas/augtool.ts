import {
  Failure,
  Missing,
  normalizePath,
  type PlanContext,
  REDACTED,
  type ReadContext,
  type Resource,
} from '../../src/sdk/index.ts';
import { type FileCopies, onHost } from './files.ts';
import { lensDirectories, lensesStamp } from './lenses.ts';
import { parseMatches } from './onlyif.ts';
import { type Params, scriptOf } from './schema.ts';
import { quoteText } from './syntax.ts';
import { mayBeSought, requireLoaded } from './unread.ts';

/** Where augtool's messages quote a file or a command. */
const QUOTED_VALUE = /(?<== )"(?:\\.|[^"\\])*"|(?<=Value )'.*'(?= does not match)/g;

/** It may go on with a whole lens. */
const MOST_LINES = 20;

/** The line that the second command prints ends the list. */
const LIST_LOADED = ['match /augeas/files//path', 'match /augeas/root'];
const LOADED = /^(.*?)^\/augeas\/root = [^\n]*\n/ms;

function lensOptions(params: Params, context: ReadContext): string[] {
  return lensDirectories(params, context).flatMap((each) => ['--include', each]);
}

/** The patterns of the files that Augeas loads by itself. It compiles every lens to tell, so it is asked once for each set. */
export function knownFiles(params: Params, context: ReadContext): Promise<string[]> {
  const [stamp, ask] = [lensesStamp(params, context), () => askKnownFiles(params, context)];
  return stamp === undefined ? ask() : context.catalog.once(`files known to ${stamp}`, ask);
}

async function askKnownFiles(params: Params, context: ReadContext): Promise<string[]> {
  const argv = ['augtool', '--noload', ...lensOptions(params, context)];
  const { status, stdout, stderr } = await context.host.query({ argv, input: 'match /augeas/load/*/incl\n' });
  if (status !== 0) throw new Failure('augtool could not list the files that it knows', { output: stderr });
  return parseMatches(stdout).flatMap(({ value }) => value ?? []);
}

/** Runs commands on the copies in `root`. Returns what they print, and the files that were loaded. */
export async function augtool(
  { params, sensitive }: Resource<Params>,
  lines: string[],
  root: string,
  copies: FileCopies,
  context: PlanContext,
): Promise<{ printed: string; loaded: string[] }> {
  const { incl, lens, type_check: typeCheck } = params;
  const { host } = context;
  const { context: start } = scriptOf(params);
  const loading =
    incl && lens
      ? [
          `set /augeas/load/Xfm/lens ${quoteText(lens)}`,
          `set /augeas/load/Xfm/incl ${quoteText(normalizePath(incl))}`,
          'load',
        ]
      : [];
  const input = [
    ...loading,
    ...LIST_LOADED,
    ...(start ? [`set /augeas/context ${quoteText(start)}`] : []),
    ...lines,
    'errors',
    '',
  ];
  const flags = [...(incl ? ['--noautoload'] : []), ...(typeCheck ? ['--typecheck'] : [])];
  const { status, stdout, stderr } = await host.query({
    argv: ['augtool', '--root', root, ...lensOptions(params, context), ...flags],
    input: input.join('\n'),
  });

  // augtool goes on after a bad command, and exits 0 after a file that it could not parse.
  const [listing = '', list = ''] = LOADED.exec(stdout) ?? [];
  const answer = stdout.slice(listing.length);
  const [printed = '', ...reports] = answer.replace(/^ *\(no errors\)\n?/gm, '').split(/^(?=Error in \/)/m);
  const all = [...(printed.startsWith('Error in /') ? [printed] : []), ...reports];
  const distinct = new Map(all.map((report) => [report.split('\n', 1)[0], report]));
  const errors = [...distinct.values()].filter((report) => {
    const [, path = ''] = /^Error in (.*?)(?::\d+\.\d+)? \(parse_failed\)/.exec(report) ?? [];
    if (copies.incidental.has(path) && copies.isInNamedDirectory(path)) {
      const unparsed = `Augeas cannot parse ${onHost(path, params)}`;
      if (mayBeSought(String(copies.contents.get(path)), params))
        context.notDone(`${unparsed}, which the changes may be meant for`, 'mend that file, or name the others');
      else context.warn('undeclared', `${unparsed}, and passes over it`);
    }
    return !copies.incidental.has(path);
  });
  if (status === 0 && stderr.trim() === '' && errors.length === 0) {
    const loaded = parseMatches(list).flatMap(
      ({ value }) => value?.slice('/files'.length).replace(/\\(.)/gs, '$1') ?? [],
    );
    requireLoaded(params, loaded, context);
    return { printed, loaded };
  }
  const isSecret = (path: string): boolean => context.isSecret(host.files.resolve(onHost(path, params)));
  const named = [...copies.contents.keys()].filter((path) => !copies.incidental.has(path) || answer.includes(path));
  const isHidden = sensitive.length > 0 || named.some(isSecret);
  const output = (stderr + errors.join('')).replaceAll(root, '').replace(QUOTED_VALUE, REDACTED);
  const [, place] = /^Error in (.* \(\w+\))$/m.exec(output) ?? [];
  const withheld = `its output is not shown, because of a secret${place ? `; the error is in ${place}` : ''}`;
  const quoting = /put_failed/.test(output)
    ? 'a value must be spelled as in the file, with any quotes that it needs there'
    : undefined;
  throw new (copies.hasMissingPaths ? Missing : Failure)('augtool could not make the changes', {
    output: isHidden
      ? undefined
      : output
          .replace(/^(.{200}).+$/gm, '$1...')
          .split('\n')
          .slice(0, MOST_LINES)
          .join('\n')
          .trimEnd(),
    hint: isHidden ? withheld : quoting,
  });
}
