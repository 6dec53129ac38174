// An undo has no catalog, so it learns from the run's records what the run kept out of its output.
import { NO_SECRETS } from '../../catalog/declaration.ts';
import { getOrCompute } from '../../common/collections.ts';
import { REDACTED } from '../../common/problem.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { Line } from '../../store/journal/format.ts';
import type { SecretFiles } from '../../store/secret-files.ts';
import type { Reversible } from './net-changes.ts';

/** Tells the reporter of the secrets, and marks the changes to secret links. Returns each resource's sensitive aspects. */
export function hideSecrets(
  lines: readonly Line[],
  changes: readonly Reversible[],
  secretFiles: SecretFiles,
  reporter: Reporter,
): (ref: string) => readonly string[] {
  const sensitive = new Map<string, string[]>();
  const hide = (ref: string, aspect: string): void => {
    const aspects = getOrCompute(sensitive, ref, (): string[] => []);
    if (!aspects.includes(aspect)) aspects.push(aspect);
  };
  for (const line of lines)
    if (
      line.kind === 'change' &&
      [line.from, line.to].some((value) => value?.includes(REDACTED)) &&
      line.what !== 'ensure'
    )
      hide(line.resource, line.what);
  for (const change of changes) {
    if (change.kind === 'memory') continue;
    if (change.secrets) reporter.addSecret(change.secrets);
    if (change.kind === 'command') continue;
    if (change.secrets) hide(change.resource, 'path');
    // An earlier run may have marked the link's target as secret.
    if (change.before.kind === 'link') change.secret ||= secretFiles.has(change.path);
  }
  return (ref) => sensitive.get(ref) ?? NO_SECRETS;
}
