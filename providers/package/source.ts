import { type Host, Missing } from '../../src/sdk/index.ts';

export const isUrl = (source: string): boolean => !source.startsWith('/');

/** The real path of a source on this host, as what a command needs. A URL has none. */
export function requireSource(source: string, { files }: Host): string[] {
  if (isUrl(source)) return [];
  const real = files.resolve(source);
  if (!files.entry(real)) throw new Missing(`the source ${source} does not exist`);
  return [real];
}
