// `sshd -t` on private copies of the whole config, so that nothing can load a text before sshd has accepted it.
import {
  Failure,
  Missing,
  nameOf,
  type PlanContext,
  parentOf,
  type ReadContext,
  textToBytes,
  unique,
  unlessFailing,
  wildcardToRegExp,
} from '../../../src/sdk/index.ts';
import { type ConfigSource, includePattern } from '../keys/sshd/config.ts';
import { DEFAULT_CONFIG, daemonsOf } from '../keys/sshd/daemons.ts';
import { configSource } from '../keys/sshd/settings.ts';
import { type Line, parseLines, textOf } from './lines.ts';

/** sshd looks for these only once it has accepted the config, and its unit makes them. */
const NOT_SET_UP = /privilege separation (directory|user)/i;
const NO_HOST_KEYS = /no hostkeys available/;

/** New texts, by real path. */
type Texts = ReadonlyMap<string, string>;

export class Refusal extends Failure {
  /** Those of the lines that sshd has named. */
  keywords: string[] = [];
}

export function mainConfigs(context: ReadContext): string[] {
  // A config that a daemon names may be one that is still to be made.
  return unique(unlessFailing(() => daemonsOf(context))?.map(({ config }) => config) ?? [DEFAULT_CONFIG]);
}

function sourceWith(texts: Texts, context: ReadContext): ConfigSource {
  const { files } = context.host;
  const now = configSource(context);
  const fresh = [...texts.keys()].filter((path) => !files.entry(path));
  return {
    ...now,
    read: (file) => texts.get(files.resolve(file)) ?? now.read(file),
    glob(pattern) {
      const matcher = wildcardToRegExp(files.resolve(pattern));
      const added = fresh.filter((path) => matcher.test(path)).map((path) => `${parentOf(pattern)}/${nameOf(path)}`);
      return added.length === 0 ? now.glob(pattern) : unique([...now.glob(pattern), ...added]).sort();
    },
  };
}

function includedBy({ keyword, words }: Line, source: ConfigSource): string[] {
  return keyword === 'include' ? words.flatMap((word) => source.glob(includePattern(word))) : [];
}

/** The main file first, and then all that it leads to. */
function filesFrom(main: string, source: ConfigSource): Map<string, Line[]> {
  const found = new Map([[main, parseLines(source.read(main) ?? '')]]);
  for (const lines of found.values())
    for (const file of lines.flatMap((line) => includedBy(line, source)))
      if (!found.has(file)) found.set(file, parseLines(source.read(file) ?? ''));
  return found;
}

/** What sshd has against the config, in the real files' names. Empty if it accepts it. */
async function complaintsAbout(main: string, source: ConfigSource, { host }: ReadContext): Promise<string> {
  const sshd = host.which('sshd');
  if (!sshd)
    throw new Missing('sshd is not installed, so its config cannot be checked', { hint: 'declare its package' });
  const files = filesFrom(main, source);
  const paths = [...files.keys()];
  // The copies are made before their directory has a name, and so find each other through sshd's working directory.
  const copyOf = (path: string): string => `/proc/self/cwd/${paths.indexOf(path)}.conf`;
  const redirected = (line: Line): Line =>
    line.keyword === 'include'
      ? { ...line, raw: `Include ${includedBy(line, source).map(copyOf).join(' ') || '/dev/null'}\n` }
      : line;
  const copies = new Map(
    [...files].map(([path, lines]) => [`/${nameOf(copyOf(path))}`, textToBytes(textOf(lines.map(redirected)))]),
  );
  const { status, stderr } = await host.withScratchRoot(copies, [], ({ root }) =>
    host.query({ argv: [sshd, '-t', '-f', copyOf(main)], cwd: root, needs: [host.files.resolve(sshd)] }),
  );
  if (status === 0 || NOT_SET_UP.test(stderr.trim().split('\n').at(-1) ?? '')) return '';
  const named = stderr.replace(/\/proc\/self\/cwd\/(\d+)\.conf/g, (_, index: string) => paths[Number(index)] ?? '');
  const said = named.split(/\r?\n/).filter((line) => line && !/Deprecated option|terminating, \d+ bad/.test(line));
  return said.join('; ') || `sshd -t returned ${status}`;
}

/** Throws unless each config that the new texts are part of is accepted. A file that none includes is judged alone. */
export async function requireAccepted(texts: Texts, hasSecret: boolean, context: PlanContext): Promise<void> {
  const { host } = context;
  const source = sourceWith(texts, context);
  const usual = mainConfigs(context).map((main) => ({
    main,
    reals: [...filesFrom(main, source).keys()].map((file) => host.files.resolve(file)),
  }));
  const mains = [...texts.keys()].flatMap((path) => {
    const readers = usual.filter(({ reals }) => reals.includes(path));
    return readers.length > 0 ? readers.map(({ main }) => main) : path;
  });
  for (const main of unique(mains)) {
    const complaints = await complaintsAbout(main, source, context);
    if (complaints === '') continue;
    const files = filesFrom(main, source);
    if (NO_HOST_KEYS.test(complaints)) {
      const keys = [...files.values()].flat().filter(({ keyword }) => keyword === 'hostkey');
      // A dry run has not made its keys, and a new host may have none yet. Losing those that work is a lockout.
      if (keys.some(({ words: [key = ''] }) => key.startsWith('/') && !host.isOnDisk(host.files.resolve(key))))
        continue;
      if (NO_HOST_KEYS.test(await complaintsAbout(main, configSource(context), context))) continue;
    }
    const places = [...complaints.matchAll(/(?:^|; )(\/[^;]+?):? line (\d+)/g)];
    const isSecret = hasSecret || [...files.keys()].some((file) => context.isSecret(host.files.resolve(file)));
    const cause = isSecret ? (places[0]?.[0].replace(/^; /, '') ?? 'its reason may quote a secret') : complaints;
    const refusal = new Refusal(`sshd refuses the new config, so nothing was written: ${cause}`);
    refusal.keywords = places.flatMap(([, file = '', line]) => files.get(file)?.[Number(line) - 1]?.keyword ?? []);
    // A command or a package that a dry run has passed over may bring what is missing.
    throw NO_HOST_KEYS.test(complaints) ? new Missing(refusal.message) : refusal;
  }
}
