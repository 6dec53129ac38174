import {
  Failure,
  type Host,
  Missing,
  type ReadContext,
  type Resource,
  shownUrl,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { isFromCheckout, missingFromCheckout } from '../shared/checkout.ts';

export const isUrl = (source: string): boolean => !source.startsWith('/');

const isFtp = (source: string): boolean => source.startsWith('ftp:');

function absenceOf(path: string, { files }: Host, what = 'source'): Missing | undefined {
  return files.entry(files.resolve(path)) ? undefined : new Missing(`the ${what} ${path} does not exist`);
}

/** The real path of a source on this host, as what a command needs. A URL has none. */
export function requireSource(source: string, host: Host): string[] {
  if (isUrl(source)) return [];
  const absence = absenceOf(source, host);
  if (absence) throw absence;
  return [host.files.resolve(source)];
}

/** The files that an install needs, and that the checkout lacks. */
export function missingFiles(
  resource: Resource<{ ensure?: string; source?: string; responsefile?: string }>,
  context: ReadContext,
): ValidationIssue[] {
  if (resource.params.ensure === 'absent' || resource.params.ensure === 'purged') return [];
  return (['source', 'responsefile'] as const).flatMap((name) => {
    const path = resource.params[name];
    return path !== undefined && isFromCheckout(path, resource, context)
      ? missingFromCheckout(resource, name, () => absenceOf(path, context.host, name))
      : [];
  });
}

/**
 * The source as a package manager may be told it. rpm and dnf would show a secret URL in the list of processes and in
 * logs that anyone can read, so they get a private download instead.
 */
export async function usableSource(
  { params: { source }, sensitive }: Resource<{ source?: string }>,
  host: Host,
): Promise<string | undefined> {
  if (source === undefined || !isUrl(source) || !sensitive.includes('source')) return source;
  if (isFtp(source) || !URL.canParse(source)) {
    throw new Failure("a 'source' that holds a secret must be a well-formed http: or https: URL", {
      hint: 'or fetch the package with another resource, and give its path',
    });
  }
  return host.cached(`package from ${source}`, async () => {
    // dnf knows a file from a package's name by this ending.
    const { status, file } = await host.web.fetch({ method: 'GET', url: source }, '.rpm');
    if (file !== undefined) return file;
    throw new Missing(`cannot fetch ${shownUrl(source)}: the server answered with status ${status}`);
  });
}
