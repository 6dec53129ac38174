// The facts of a written catalog, each of which is read when the catalog first uses it.
import { isSensitive, markSensitive } from '../catalog/rich-data.ts';
import { readSource } from '../catalog/source.ts';
import { isMapping, type Mapping } from '../common/collections.ts';
import { REDACTED } from '../common/problem.ts';
import { COLLECTORS } from './index.ts';
import { hostNames, INTERFACE_FACTS, networkingFacts } from './networking.ts';
import { parseWrittenFacts, readSiteFacts } from './site.ts';

const HOST_NAMES = ['hostname', 'domain', 'fqdn'];
/** Only these quick facts are enumerable, so that a copy of `facts` as a whole reads no others. */
const ENUMERABLE = [...HOST_NAMES, 'os', 'architecture', 'kernelrelease', 'processors', 'networking'];

/** Calls `read` once. A failure is kept too, so that a slow program is not waited for again. */
function once<T>(read: () => T): () => T {
  let outcome: (() => T) | undefined;
  return () => {
    try {
      const value = outcome ? outcome() : read();
      outcome = () => value;
      return value;
    } catch (error) {
      outcome = () => {
        throw error;
      };
      throw error;
    }
  };
}

/** Gives `holder` a getter for each of `names`. They share one call of `read`. */
function defineFacts(holder: Mapping, names: string[], read: () => Mapping): void {
  const facts = once(read);
  for (const name of names)
    Object.defineProperty(holder, name, { enumerable: ENUMERABLE.includes(name), get: () => facts()[name] });
}

/** Leaves out what the host does not have, so that using it is an error. */
const withoutUndefined = (facts: unknown): Mapping => JSON.parse(JSON.stringify(facts));

/** Facter's structured facts, the four flat ones that most catalogs use, and `site`. */
export function factsOfThisHost(): Mapping {
  const facts: Mapping = {};
  const networking: Mapping = {};
  defineFacts(networking, HOST_NAMES, hostNames);
  defineFacts(networking, INTERFACE_FACTS, () => withoutUndefined(networkingFacts().core.networking));
  defineFacts(facts, HOST_NAMES, () => networking);
  // The host's names are in `networking` too, and using them must not read every interface.
  for (const [collect, names] of COLLECTORS)
    defineFacts(facts, names, () => (collect === networkingFacts ? { networking } : withoutUndefined(collect().core)));
  defineFacts(facts, ['architecture'], () => facts.os as Mapping);
  defineFacts(facts, ['site'], () => ({ site: readSiteFacts() }));
  return facts;
}

/** No fact of this host shows through, so that a check gives the same on any machine. */
export function factsFromFile(file: string): Mapping {
  return { site: {}, ...parseWrittenFacts(readSource(file)) };
}

/** Reads every fact of a written catalog, and hides the secret ones. */
export function allFactsAsJson(): string {
  return JSON.stringify(factsOfThisHost(), (_, value: unknown) => {
    if (isSensitive(value)) return markSensitive(REDACTED);
    if (!isMapping(value)) return value;
    return Object.fromEntries(Object.getOwnPropertyNames(value).map((name) => [name, value[name]]));
  });
}
