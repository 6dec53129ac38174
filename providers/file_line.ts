import {
  afterUsing,
  editLines,
  endedLike,
  Failure,
  type Host,
  type HostLines,
  insertion,
  type LineEdit,
  LineFile,
  linesOf,
  Missing,
  normalizePath,
  type Provider,
  rewrite,
  splitLines,
  type ValidationIssue,
  type WriteFile,
  withoutEnding,
} from '../src/sdk/index.ts';
import * as p from '../src/sdk/parameters.ts';
import { digestOfLine } from './shared/leftovers.ts';
import { linesEqualTo, linesMatching } from './shared/line-search.ts';
import { betweenSlashes, indexesMatching, pattern } from './shared/ruby-regexp.ts';

const parameters = {
  name: p.text('Any name; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  path: p.absolutePath('The file, which must exist.'),
  line: p.text('The whole line, or several that belong together. A newline at its end is dropped.'),
  match: pattern('Replace the line that matches, instead of adding one.'),
  after: pattern('Add the line after the one that matches, instead of at the end.'),
  multiple: p.boolean('Allow `match` or `after` to find several lines.'),
  replace: p.boolean('`false` leaves a line that matches as it is. Default: true.'),
  replace_all_matches_not_matching_line: p.boolean('Replace the matches even if the line is there already.'),
  append_on_no_match: p.boolean('`false` adds nothing if no line matches. Default: true.'),
  match_for_absence: p.boolean('With `absent`, remove the lines that match.'),
  encoding: p.matching(
    'the name of an encoding',
    /^(?!utf-?(16|32|7)|ucs)[\w.:|-]+$/i,
    `${p.UNSUPPORTED}is not supported`,
  )(
    'With ISO-8859-1 the line is written in that encoding; with any other, in UTF-8. UTF-16 and UTF-32 are not supported.',
  ),
  provider: p.implementation(['ruby'])('The only implementation.'),
};

type Params = p.ParamsOf<typeof parameters>;

/** `/word/` may be a path, or a regular expression that JSON has made text. Call if, as a path, it matches no line. */
function requireClearMeaning(source: string, file: LineFile, { line = '', path }: Params): void {
  const inner = betweenSlashes(source);
  // A rendered expression has its own slashes escaped.
  if (inner === undefined || /(?<!\\)\//.test(inner) || indexesMatching(source, [line]).length > 0) return;
  if (linesMatching(inner, file).length === 0) return;
  throw new Failure(`'${source}' matches no line of ${path}, but would without its slashes`, {
    hint: 'leave them out, or render the catalog as rich_data_json; if they are part of the text, write the first as [/]',
  });
}

/** The indexes of the lines that match; more than one only if that is allowed. */
function matchingLines(file: LineFile, source: string | undefined, params: Params): number[] {
  if (source === undefined) return [];
  const { multiple, path } = params;
  const found = linesMatching(source, file);
  if (found.length === 0) requireClearMeaning(source, file, params);
  if (found.length > 1 && !multiple) {
    throw new Failure(`${found.length} lines of ${path} match '${source}'`, { hint: "'multiple' allows that" });
  }
  return found;
}

/** Wherever the lines of `block` follow each other, they count as one. */
function withBlocksJoined(lines: readonly string[], block: string[]): string[] {
  const joined: string[] = [];
  for (let at = 0; at < lines.length; ) {
    const isHere = block.every(
      (each, index) => at + index < lines.length && withoutEnding(lines[at + index] ?? '') === each,
    );
    const count = isHere ? block.length : 1;
    joined.push(lines.slice(at, at + count).join(''));
    at += count;
  }
  return joined;
}

const blockOf = ({ line = '' }: Params): string[] => withoutEnding(line).split(/\r?\n/);
const isLatin = ({ encoding = '' }: Params): boolean => /^(iso-?8859-1|latin-?1)$/i.test(encoding);
/** Whether it sees the file's lines as other resources do. */
const isPlain = (params: Params): boolean => blockOf(params).length === 1 && !isLatin(params);

/** Empty if nothing is to change. */
function editOf(file: LineFile, params: Params): LineEdit {
  const { lines } = file;
  const line = blockOf(params).join('\n');
  const { match, after, replace = true, replace_all_matches_not_matching_line: replaceAll } = params;
  const none = new Map<number, string>();
  if (params.ensure === 'absent') {
    const isByMatch = params.match_for_absence && match !== undefined;
    return new Map((isByMatch ? matchingLines(file, match, params) : linesEqualTo(line, file)).map((at) => [at, '']));
  }
  const wanted = new Set(linesEqualTo(line, file));
  if (wanted.size > 0 && !replaceAll) return none;
  const multiple = params.multiple || replaceAll || !replace;
  const matches = matchingLines(file, match, { ...params, multiple }).filter((at) => !wanted.has(at));
  if (matches.length > 0) return replace ? new Map(matches.map((at) => [at, endedLike(lines[at] ?? '', line)])) : none;
  if (wanted.size > 0 || (match !== undefined && params.append_on_no_match === false)) return none;
  // As in Puppet, with `match` the line goes after the first anchor only.
  const anchors =
    match === undefined
      ? matchingLines(file, after, params)
      : matchingLines(file, after, { ...params, multiple: true }).slice(0, 1);
  const above = anchors.length > 0 ? anchors : [lines.length - 1];
  return new Map(above.flatMap((at) => [...insertion(lines, at + 1, endedLike(lines[at] ?? '', line))]));
}

/** Undefined if nothing is to change. */
function writeFor(file: HostLines, params: Params, host: Host): WriteFile | undefined {
  if (isPlain(params)) {
    const edit = editOf(file, params);
    return edit.size > 0 ? editLines(file, edit, host) : undefined;
  }
  const latin = isLatin(params);
  if (latin && /[\u0100-\uffff]/.test(params.line ?? ''))
    throw new Failure(`the line cannot be written in ${params.encoding}`);
  const lines = latin ? splitLines(host.files.read({ file: file.real }).toString('latin1')) : file.lines;
  const own = new LineFile(withBlocksJoined(lines, blockOf(params)));
  const edit = editOf(own, params);
  if (edit.size === 0) return undefined;
  return rewrite(file.real, latin ? Buffer.from(own.textWith(edit), 'latin1') : own.textWith(edit), host);
}

export const fileLine: Provider<Params> = {
  type: 'File_line',
  summary: 'One line of a file. The other lines stay byte for byte.',
  parameters,

  validation: {
    fromPuppet: (given) => p.withoutFalse(given, ['after']),

    check({ params }) {
      const issues: ValidationIssue[] = [];
      if (params.path === undefined) issues.push({ message: "the parameter 'path' is required" });
      if (
        params.line === undefined &&
        !(params.ensure === 'absent' && params.match_for_absence && params.match !== undefined)
      ) {
        issues.push({ message: "the parameter 'line' is required" });
      }
      if (params.replace_all_matches_not_matching_line && (params.multiple === false || params.replace === false)) {
        issues.push({ message: "'replace_all_matches_not_matching_line' needs 'multiple' and 'replace'" });
      }
      return issues;
    },

    editsLines: true,
  },

  footprint: ({ params: { path, line, ensure } }) =>
    path === undefined ? [] : [{ path: normalizePath(path), kind: 'edits', text: ensure === 'absent' ? '' : line }],

  leftover: {
    clues: ({ params: { path = '', line = '' } }) => [path, digestOfLine(line.trim().split('\n')[0] ?? '')],
    isThere: ([path = '', digest = ''], { host }) =>
      host
        .cached(`line digests of ${path}`, () => new Set(host.files.readText(path)?.split('\n').map(digestOfLine)))
        .has(digest),
  },

  relations: ({ params: { path = '' } }, { catalog }) => afterUsing(path, catalog),

  sharedFile: ({ params }) => (isPlain(params) ? params.path : undefined),

  *plan({ params }, { host }) {
    const { path = '', ensure = 'present' } = params;
    const file = linesOf(path, host);
    if (!file.exists && ensure === 'absent') return;
    if (!file.exists) throw new Missing(`${path} does not exist`, { hint: 'declare the file too' });
    const write = writeFor(file, params, host);
    if (!write) return;
    const verb = ensure === 'absent' ? 'remove' : 'set';
    yield {
      what: 'line',
      path,
      detail: verb,
      excerpt: { detail: `${verb} ${withoutEnding(params.line ?? params.match ?? '')}` },
      actions: [write],
      showDiff: true,
    };
  },
};
