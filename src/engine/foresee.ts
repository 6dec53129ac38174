// What the plans of a run would fail for, as far as the catalog and its checkout show.
import { Failure, type Problem } from '../common/problem.ts';
import { Disk } from '../host/files/disk.ts';
import { LiveHost } from '../host/live-host.ts';
import type { ValidationIssue } from '../sdk/capabilities.ts';
import type { ReadContext, Resource } from '../sdk/contract.ts';
import { DEFAULT_PROBE_SECONDS } from './environment.ts';
import type { Prepared } from './prepare.ts';

const NO_MEMORY = { remember: (): void => {}, recall: (): undefined => undefined };

function issuesOf(resource: Resource, context: ReadContext): ValidationIssue[] {
  if (resource.unsupported || resource.leftOut) return [];
  try {
    return resource.provider?.validation?.foresee?.(resource, context) ?? [];
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return [{ message: error.message, hint: error.details.hint }];
  }
}

/** In the catalog's order, and with those of the doomed resources. */
export function foreseenProblems({ graph: { catalog }, settings }: Prepared): Problem[] {
  const host = new LiveHost(new Disk(DEFAULT_PROBE_SECONDS), NO_MEMORY, new AbortController().signal);
  const context = { catalog, host, settings };
  try {
    return catalog.resources.flatMap((resource) => [
      ...(resource.doomed ?? []),
      ...issuesOf(resource, context).map(({ message, hint, parameter, isWarning }): Problem => {
        const location = { ...resource.place.locate(parameter), text: undefined };
        return { severity: isWarning ? 'warning' : 'error', resource: resource.ref, location, message, hint };
      }),
    ]);
  } finally {
    host.close();
  }
}
