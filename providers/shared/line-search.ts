// Finds lines by their text or by a pattern. A file that is searched often gets an index.
import { type LineFile, type LineFormat, type ListedRecord, withoutEnding } from '../../src/sdk/index.ts';
import { indexesMatching, requiredTexts } from './ruby-regexp.ts';

/** An index costs about as much as this many searches without one. */
const SEARCHES_WITHOUT_INDEX = 30;
/** It also takes many times the memory of the lines. */
const MOST_INDEXED_LINES = 100_000;
const PIECE = 4;

const searches = new WeakMap<LineFile, number>();

function isWorthIndexing(file: LineFile): boolean {
  const count = (searches.get(file) ?? 0) + 1;
  searches.set(file, count);
  return count > SEARCHES_WITHOUT_INDEX && file.lines.length <= MOST_INDEXED_LINES;
}

function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  for (let at = 0; at + PIECE <= text.length; at++) pieces.push(text.slice(at, at + PIECE));
  return pieces;
}

const keyedBy = (keysOf: (line: string) => string[]): LineFormat<{ line: string }> => ({
  parse: ([line = '']) => [{ line, lineNumbers: [0] }],
  keysOf: ({ line }) => keysOf(line),
});
const bare = (line: string): string => withoutEnding(line).replaceAll('\r\n', '\n');
const byText = keyedBy((line) => [bare(line)]);
const byPieces = keyedBy(piecesOf);

const numbersOf = (found: ListedRecord[]): number[] => found.map(({ lineNumbers: [number = 0] }) => number);

/** The numbers of the lines that are this text, whatever their endings. */
export function linesEqualTo(text: string, file: LineFile): number[] {
  if (isWorthIndexing(file)) return numbersOf(file.indexedBy(byText).find(text));
  const [start = ''] = text.split('\n');
  const found: number[] = [];
  file.lines.forEach((line, number) => {
    if (line.startsWith(start) && bare(line) === text) found.push(number);
  });
  return found;
}

/** The numbers of the lines that a Ruby pattern matches. Throws if it takes too long. */
export function linesMatching(source: string, file: LineFile): number[] {
  const texts = requiredTexts(source);
  const pieces = texts.flatMap(piecesOf);
  if (pieces.length === 0 || !isWorthIndexing(file)) return indexesMatching(source, file.lines);
  const index = file.indexedBy(byPieces);
  const rarest = pieces.reduce((a, b) => (index.roughCount(b) < index.roughCount(a) ? b : a));
  // A pattern that is never run is never compiled.
  const candidates = index.find(rarest).filter(({ line }) => texts.every((text) => line.includes(text)));
  if (candidates.length === 0) return [];
  const matches = indexesMatching(
    source,
    candidates.map(({ line }) => line),
  );
  return numbersOf(matches.flatMap((at) => candidates[at] ?? []));
}
