// A new file that holds a secret is private, whichever type writes it, unless the catalog gives it a mode.
import { nameOf } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Action, WriteFile } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import type { Catalog, Resource } from '../sdk/contract.ts';
import { isDeclared, isWorldReadable, privateMode } from '../sdk/permissions.ts';
import { getsSensitiveValue, hasSensitiveValue } from '../sdk/sensitive-values.ts';
import { isCredentialFile, type SecretFiles } from '../store/secret-files.ts';

/** A larger file is not searched for keys and hashes. */
const LARGEST_SEARCHED = 256 * 1024;

interface Circumstances {
  catalog: Catalog;
  host: Host;
  secretFiles: SecretFiles;
}

/** A compiled catalog that names no mode has given Puppet's. */
export function keepingPrivate(action: Action, owner: Resource, circumstances: Circumstances): Action {
  const { catalog, host } = circumstances;
  if (action.kind !== 'write' || action.mode !== undefined || catalog.fromPuppet) return action;
  const isNew = unlessFailing(() => host.files.entry(action.path))?.kind !== 'file';
  if (!isNew || !holdsSecret(action, owner, circumstances)) return action;
  return { ...action, mode: privateMode(action.gid !== undefined || isDeclared('group', action.path, catalog)) };
}

function holdsSecret(write: WriteFile, owner: Resource, circumstances: Circumstances): boolean {
  const { catalog, host } = circumstances;
  const { path, content, parts = [], secret = hasSensitiveValue(owner, catalog) } = write;
  const sources = 'file' in content ? [content.file] : parts;
  return (
    secret ||
    getsSensitiveValue(path, catalog) ||
    sources.some((source) => isSecretSource(source, circumstances)) ||
    isCredentialFile(nameOf(path), unlessFailing(() => host.files.read(content, LARGEST_SEARCHED))?.toString('latin1'))
  );
}

/** A mark alone may only mean that a file's diffs are unwanted. */
function isSecretSource(path: string, { catalog, host, secretFiles }: Circumstances): boolean {
  if (getsSensitiveValue(path, catalog)) return true;
  const entry = unlessFailing(() => host.files.entry(path));
  return entry !== undefined && !isWorldReadable(entry) && !host.web.isDownload(path) && secretFiles.has(path);
}
