// Facts from files: a site's own, and those that stand in for a host's.
import { readdirSync, statSync } from 'node:fs';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { noteInput } from '../inputs.ts';
import { parseWritten } from '../parse.ts';
import { EmptyFile, readSource, requireUtf8, type Source } from '../source.ts';
import { Cursor } from './cursor.ts';
import { mapLeaves, scalarAt } from './literals.ts';

export const SITE_FACTS = '/etc/catalog-agent/facts.d';

/** Gives what a program printed, or throws. */
type Run = (program: string) => string;

export function factsIn(source: Source): Mapping {
  const root = new Cursor(parseWritten(source));
  root.mapping('a file of facts');
  const facts = mapLeaves(root, scalarAt);
  return isMapping(facts) ? facts : {};
}

function assignmentsIn({ file, text }: Source): Mapping {
  requireUtf8({ file, text });
  const facts = text.split('\n').flatMap((line, index) => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [, name, value = ''] = /^\s*([\w.-]+)\s*=(.*)/.exec(line) ?? [];
    if (name === undefined) throw new Failure('this line is not name=value', { location: { file, line: index + 1 } });
    return [[name, value.trim()]];
  });
  return Object.fromEntries(facts);
}

function factsFrom(file: string, run: Run): Mapping {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) return {};
    if (/\.(json|ya?ml)$/.test(file)) return factsIn(readSource(file));
    if (file.endsWith('.txt')) return assignmentsIn(readSource(file));
    if ((stats.mode & 0o111) === 0) return {};
    const text = run(file);
    return /^\s*($|[\w.-]+\s*=)/.test(text) ? assignmentsIn({ file, text }) : factsIn({ file, text, isSecret: true });
  } catch (error) {
    if (error instanceof EmptyFile) return {};
    if (error instanceof Failure && error.details.location) throw error;
    const { output } = error instanceof Failure ? error.details : {};
    throw new Failure(`it gives no facts: ${error instanceof Failure ? error.message : reasonOf(error)}`, {
      location: { file },
      output,
    });
  }
}

/** A fact that is missing could make the host take another's role, so any failure refuses the catalog. */
export function readSiteFacts(run: Run): Mapping {
  let names: string[] = [];
  noteInput(SITE_FACTS, { isDeep: false, suffix: '' });
  try {
    names = readdirSync(SITE_FACTS).filter((name) => !/^\.|(~|\.(bak|orig|rpm\w+|dpkg-\w+))$/.test(name));
  } catch (error) {
    if (errorCode(error) !== 'ENOENT')
      throw new Failure(`cannot read it: ${reasonOf(error)}`, { location: { file: SITE_FACTS } });
  }
  return Object.fromEntries(names.sort().flatMap((name) => Object.entries(factsFrom(`${SITE_FACTS}/${name}`, run))));
}
