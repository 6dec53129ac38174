// A site's own facts for written catalogs, `facts.site`. A missing one could give the host another's role, so any
// failure refuses the catalog.
import { readdirSync } from 'node:fs';
import { noteInput } from '../catalog/inputs.ts';
import { parseWritten } from '../catalog/parse.ts';
import { EmptyFile, readSource, type Source } from '../catalog/source.ts';
import { Cursor } from '../catalog/written/cursor.ts';
import { mapLeaves, scalarAt } from '../catalog/written/literals.ts';
import { isMapping, type Mapping } from '../common/collections.ts';
import { errorCode, Failure, reasonOf } from '../common/problem.ts';
import { querySync } from '../host/commands/query.ts';
import { commandForFacts, type FactReading, factFileKind, factFilesIn, factsIn } from './fact-files.ts';

const SITE_FACTS = '/etc/catalog-agent/facts.d';

const READING: FactReading = {
  parse: parseWrittenFacts,
  onMistake(message, location) {
    throw new Failure(message, { location });
  },
};

/** As every file of a written catalog is parsed: 0640 stays as it was typed, and a secret stays one. */
export function parseWrittenFacts(source: Source): Mapping {
  const root = new Cursor(parseWritten(source));
  root.mapping('a file of facts');
  const facts = mapLeaves(root, scalarAt);
  return isMapping(facts) ? facts : {};
}

export function readSiteFacts(): Mapping {
  let names: string[] = [];
  noteInput(SITE_FACTS, { isDeep: false, suffix: '' });
  try {
    names = readdirSync(SITE_FACTS);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT')
      throw new Failure(`cannot read it: ${reasonOf(error)}`, { location: { file: SITE_FACTS } });
  }
  return Object.fromEntries(factFilesIn(SITE_FACTS, names).flatMap(siteFactsIn));
}

function siteFactsIn(file: string): [string, unknown][] {
  try {
    const kind = factFileKind(file, READING);
    return kind ? factsIn(kind === 'program' ? printedBy(file) : readSource(file), kind, READING) : [];
  } catch (error) {
    if (error instanceof EmptyFile) return [];
    if (error instanceof Failure && error.details.location) throw error;
    const { output } = error instanceof Failure ? error.details : {};
    throw new Failure(`it gives no facts: ${error instanceof Failure ? error.message : reasonOf(error)}`, {
      location: { file },
      output,
    });
  }
}

function printedBy(program: string): Source {
  const { status, stdout, stderr } = querySync(commandForFacts(program));
  if (status !== 0) throw new Failure(`it returned ${status}`, { output: stderr.trim() || undefined });
  return { file: program, text: stdout, isSecret: true };
}
