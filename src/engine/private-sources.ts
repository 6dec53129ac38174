// What a write or a command would bring to the screen from files that not everyone may read.
import { resolve } from 'node:path';
import { directoriesIn, isWithin } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { WriteFile } from '../host/actions.ts';
import { type Command, wordsOf } from '../host/commands/command.ts';
import type { ReadContext, Resource } from '../sdk/contract.ts';
import type { SecretFiles } from '../store/secret-files.ts';
import { isOpen, localSourcesOf } from './for-server.ts';

/** The checkout and the modules are the reviewer's own, whatever their modes. */
export function copiesPrivateFile(
  write: WriteFile,
  writer: Resource,
  { catalog, host, settings }: ReadContext,
): boolean {
  const { files } = host;
  const closed = localSourcesOf(write, host).filter((source) => !isOpen(source, files));
  if (closed.length === 0) return false;
  const resources = [writer, ...(writer.provider?.builtFrom?.(writer, catalog) ?? [])];
  const roots = [
    ...resources.flatMap(({ place }) => place.checkoutPaths ?? []),
    ...directoriesIn(settings.modulepath),
  ].flatMap((root) => unlessFailing(() => files.resolve(resolve(root))) ?? []);
  return closed.some((source) => !roots.some((root) => isWithin(source, root)));
}

export function namesSecretFile(command: Command, secretFiles: SecretFiles): boolean {
  return wordsOf(command).some((word) => secretFiles.has(resolve(command.cwd ?? '', word)));
}
