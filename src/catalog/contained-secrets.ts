// A compiler marks the sensitive parameters of a define or a class, but not what its body builds from them.
import { groupBy, isMapping, unique } from '../common/collections.ts';
import { passwordsIn } from '../common/urls.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import type { Declaration, DeclaredEdge } from './declaration.ts';
import { formatReference } from './reference.ts';
import { secretsOf } from './rich-data.ts';

const LONG_WORDS = /[\p{L}\p{N}]{6,}/gu;
/** An ordinary word, such as `production`, `Server01` or `PRIVATE`, which other text may hold by chance. */
const ORDINARY_WORD = /^(\p{Lu}?\p{Ll}+|\p{Lu}+)\d*$/u;
/** The escapes of JSON, URLs and XML that are spelt with letters or digits. */
const ESCAPES = /\\(?:[nrt]|u[\da-f]{4})|%[\da-f]{2}|&#?\w+;/gi;

/** What is left of a text however it is quoted, escaped or indented. */
const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '');

/** Tells whether a text holds one of the secrets, or a part of one that is no ordinary word. */
function finderOf(secrets: string[]): (text: string) => boolean {
  const pieces = unique(
    secrets.flatMap((secret) => [
      secret.trim(),
      ...passwordsIn(secret).filter((password) => password.length >= 6),
      ...(secret.match(LONG_WORDS) ?? []).filter((word) => !ORDINARY_WORD.test(word)),
    ]),
  ).filter(Boolean);
  const wholes = secrets.map(lettersOf).filter((letters) => letters.length >= 6);
  return (text) =>
    pieces.some((piece) => text.includes(piece)) ||
    [text, text.replace(ESCAPES, '')].map(lettersOf).some((letters) => wholes.some((each) => letters.includes(each)));
}

function holdsAny(value: unknown, isFoundIn: (text: string) => boolean): boolean {
  if (Array.isArray(value) || isMapping(value)) return Object.values(value).some((each) => holdsAny(each, isFoundIn));
  return typeof value !== 'boolean' && value !== null && isFoundIn(String(value));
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
    const isFoundIn = finderOf(secrets);
    // The set grows while it is walked.
    const inside = new Set([holder]);
    for (const resource of inside) {
      for (const { target } of contents.get(formatReference(resource)) ?? [])
        inside.add(byReference.get(formatReference(target)) ?? holder);
      const built = Object.keys(resource === holder ? {} : resource.parameters).filter(
        (name) => !Object.hasOwn(METAPARAMETERS, name) && holdsAny(resource.parameters[name], isFoundIn),
      );
      if (built.length > 0) resource.sensitive = unique([...resource.sensitive, ...built]);
    }
  }
}
