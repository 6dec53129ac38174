import {
  afterUsing,
  endedLike,
  Failure,
  joinLines,
  Missing,
  normalizePath,
  type Provider,
  rewrite,
  splitLines,
  type ValidationIssue,
  withoutEnding,
} from '../src/sdk/index.ts';
import * as p from '../src/sdk/parameters.ts';
import { digestOfLine } from './shared/leftovers.ts';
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
function requireClearMeaning(source: string, lines: string[], { line = '', path }: Params): void {
  const inner = betweenSlashes(source);
  // A rendered expression has its own slashes escaped.
  if (inner === undefined || /(?<!\\)\//.test(inner) || indexesMatching(source, [line]).length > 0) return;
  if (indexesMatching(inner, lines).length === 0) return;
  throw new Failure(`'${source}' matches no line of ${path}, but would without its slashes`, {
    hint: 'leave them out, or render the catalog as rich_data_json; if they are part of the text, write the first as [/]',
  });
}

/** The indexes of the lines that match; more than one only if that is allowed. */
function matchingLines(lines: string[], source: string | undefined, params: Params): number[] {
  if (source === undefined) return [];
  const { multiple, path } = params;
  const found = indexesMatching(source, lines);
  if (found.length === 0) requireClearMeaning(source, lines, params);
  if (found.length > 1 && !multiple) {
    throw new Failure(`${found.length} lines of ${path} match '${source}'`, { hint: "'multiple' allows that" });
  }
  return found;
}

/** Wherever the lines of `block` follow each other, they count as one. */
function withBlocksJoined(lines: string[], block: string[]): string[] {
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

/** Undefined if nothing is to change. */
function editedLines(text: string, params: Params): string[] | undefined {
  const block = withoutEnding(params.line ?? '').split(/\r?\n/);
  const line = block.join('\n');
  const lines = block.length > 1 ? withBlocksJoined(splitLines(text), block) : splitLines(text);
  const { match, after, replace = true, replace_all_matches_not_matching_line: replaceAll } = params;
  const isWanted = (each: string): boolean => withoutEnding(each).replaceAll('\r\n', '\n') === line;
  if (params.ensure === 'absent') {
    const removed = new Set(
      params.match_for_absence && match !== undefined
        ? matchingLines(lines, match, params)
        : lines.flatMap((each, index) => (isWanted(each) ? index : [])),
    );
    return removed.size > 0 ? lines.filter((_, index) => !removed.has(index)) : undefined;
  }
  const isThere = lines.some(isWanted);
  if (isThere && !replaceAll) return undefined;
  const matches = matchingLines(lines, match, {
    ...params,
    multiple: params.multiple || replaceAll || !replace,
  }).filter((index) => !isWanted(lines[index] ?? ''));
  const replaced = new Set(matches);
  if (matches.length > 0)
    return replace ? lines.map((each, index) => (replaced.has(index) ? endedLike(each, line) : each)) : undefined;
  if (isThere || (match !== undefined && params.append_on_no_match === false)) return undefined;
  // As in Puppet, with `match` the line goes after the first anchor only.
  const anchors = new Set(
    match === undefined
      ? matchingLines(lines, after, params)
      : matchingLines(lines, after, { ...params, multiple: true }).slice(0, 1),
  );
  if (anchors.size === 0) return [...lines, endedLike(lines.at(-1) ?? '', line)];
  return lines.flatMap((each, index) => (anchors.has(index) ? [each, endedLike(each, line)] : each));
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

  *plan({ params }, { host }) {
    const { path = '', ensure = 'present', encoding = '' } = params;
    const text = host.files.readText(path);
    if (text === undefined && ensure === 'absent') return;
    if (text === undefined) throw new Missing(`${path} does not exist`, { hint: 'declare the file too' });
    const latin = /^(iso-?8859-1|latin-?1)$/i.test(encoding);
    if (latin && /[\u0100-\uffff]/.test(params.line ?? ''))
      throw new Failure(`the line cannot be written in ${encoding}`);
    const lines = editedLines(
      latin ? host.files.read({ file: host.files.resolve(path) }).toString('latin1') : text,
      params,
    );
    if (!lines) return;
    const content = latin ? Buffer.from(joinLines(lines), 'latin1') : joinLines(lines);
    const verb = ensure === 'absent' ? 'remove' : 'set';
    yield {
      what: 'line',
      path,
      detail: verb,
      excerpt: { detail: `${verb} ${withoutEnding(params.line ?? params.match ?? '')}` },
      actions: [rewrite(path, content, host)],
      showDiff: true,
    };
  },
};
