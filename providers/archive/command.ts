// Which call of tar or unzip a declaration amounts to. Only flags that cannot lead out of the directory are known.
import { normalizePath } from '../../src/sdk/index.ts';
import type { Params } from './schema.ts';

export interface Unpacker {
  program: 'tar' | 'unzip';
  flags: string[];
}

const ARCHIVE = '%s';
const TAR_NAME = /\.(tar(\.(gz|bz2|xz|zst))?|tgz|tbz2?|txz)$/;
const ZIP_NAME = /\.(zip|war|jar)$/;
/** tar tells the compression from the content. */
const TAR_NEEDLESS = /^--(extract|get|file|gzip|gunzip|bzip2|xz|zstd|verbose|overwrite)$/;
const TAR_KEPT =
  /^--(strip(-components?)?=\d+|(no-)?same-(owner|permissions)|preserve-permissions|numeric-owner|touch|(owner|group|exclude)=[\w.*/-]+)$/;
const TAR_LETTERS: Record<string, string> = { p: '--same-permissions', o: '--no-same-owner', m: '--touch' };

function tarFlags(words: string[]): string[] | undefined {
  const flags: string[] = [];
  let extracts = false;
  for (const [index, word] of words.entries()) {
    if (TAR_KEPT.test(word)) flags.push(word.replace(/^--strip[^=]*/, '--strip-components'));
    else if (/^-?[xzjJavfpom]+$/.test(word) && (index === 0 || word[0] === '-')) {
      flags.push(...[...word].flatMap((letter) => TAR_LETTERS[letter] ?? []));
      extracts ||= word.includes('x');
    } else if (TAR_NEEDLESS.test(word)) extracts ||= word === '--extract' || word === '--get';
    else if (word !== ARCHIVE) return undefined;
  }
  return extracts ? flags : undefined;
}

function unzipFlags(words: string[]): string[] | undefined {
  if (!words.every((word) => word === ARCHIVE || /^-[oqj]+$/.test(word))) return undefined;
  return words.some((word) => word.includes('j')) ? ['-j'] : [];
}

function lineOf(path: string, { extract_command: command, extract_flags: given }: Params): string {
  if (command?.includes(ARCHIVE)) return command;
  if (command !== undefined) return typeof given === 'object' ? '' : `${command} ${given ?? ''} ${ARCHIVE}`;
  const flagsFor = (key: string): string | undefined => (typeof given === 'object' ? given[key] : given);
  if (TAR_NAME.test(path)) return `tar ${flagsFor('tar') ?? 'xf'} ${ARCHIVE}`;
  return ZIP_NAME.test(path) ? `unzip ${flagsFor('zip') ?? ''} ${ARCHIVE}` : '';
}

/** Undefined if it is anything else. */
export function unpackerFor(path: string, params: Params): Unpacker | undefined {
  const isDestination = (word: string): boolean =>
    word === '.' || (word[0] === '/' && normalizePath(word) === normalizePath(params.extract_path ?? '/'));
  const [tool = '', ...words] = lineOf(path, params)
    .replace(/(--(?:strip|strip-components?|owner|group|exclude|directory)) +/g, '$1=')
    .replace(/(?<=[ =])(["'])([\w.*/%-]+)\1(?= |$)/g, '$2')
    .replace(/ (?:-C +|-d +|--directory=)(\S+)/g, (whole, word) => (isDestination(word) ? '' : whole))
    .trim()
    .split(/ +/)
    .map((word) => (word === path || word === `--file=${ARCHIVE}` ? ARCHIVE : word));
  const program = tool.replace(/^(\/usr)?\/bin\//, '');
  if ((program !== 'tar' && program !== 'unzip') || !words.includes(ARCHIVE)) return undefined;
  const flags = program === 'tar' ? tarFlags(words) : unzipFlags(words);
  return flags && { program, flags };
}

export function argvOf({ program, flags }: Unpacker, archive: string): string[] {
  if (program === 'tar') return [program, '--extract', '--force-local', ...flags, `--file=${archive}`];
  // unzip takes the name for a pattern. The empty password keeps it from asking for one.
  // With -q it would take `..` out of a name, and succeed.
  return [program, '-o', '-P', '', ...flags, archive.replace(/[[*?\\]/g, '\\$&')];
}
