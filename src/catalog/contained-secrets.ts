// A compiler marks the sensitive parameters of a define or a class, but not what its body builds from them.
import { groupBy, isMapping, unique } from '../common/collections.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import type { Declaration, DeclaredEdge } from './declaration.ts';
import { formatReference } from './reference.ts';
import { secretsOf } from './rich-data.ts';

/** The body may have quoted, escaped or indented a secret, which leaves its longer words whole. */
const WORDS = /[\p{L}\p{N}]{6,}/gu;

function holdsAny(value: unknown, pieces: string[]): boolean {
  if (Array.isArray(value) || isMapping(value)) return Object.values(value).some((each) => holdsAny(each, pieces));
  return typeof value !== 'boolean' && value !== null && pieces.some((piece) => String(value).includes(piece));
}

/** Marks each parameter that holds a secret of one of its resource's containers, at any depth. */
export function passOnSecrets(resources: Declaration[], edges: DeclaredEdge[]): void {
  const holders = resources.filter(({ sensitive, role }) => sensitive.length > 0 && role !== 'native');
  if (holders.length === 0) return;
  const byReference = new Map(resources.map((each) => [formatReference(each), each]));
  const contents = groupBy(
    edges.filter(({ kind }) => kind === 'contains' || kind === 'shares'),
    ({ source }) => formatReference(source),
  );
  for (const [holder, secrets] of holders.map((each) => [each, secretsOf(each)] as const)) {
    const pieces = unique(secrets.flatMap((secret) => [secret.trim(), ...(secret.match(WORDS) ?? [])])).filter(Boolean);
    // The set grows while it is walked.
    const inside = new Set([holder]);
    for (const resource of inside) {
      for (const { target } of contents.get(formatReference(resource)) ?? [])
        inside.add(byReference.get(formatReference(target)) ?? holder);
      const built = Object.keys(resource === holder ? {} : resource.parameters).filter(
        (name) => !Object.hasOwn(METAPARAMETERS, name) && holdsAny(resource.parameters[name], pieces),
      );
      if (built.length > 0) resource.sensitive = unique([...resource.sensitive, ...built]);
    }
  }
}
