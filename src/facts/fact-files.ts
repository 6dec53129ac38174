// The reader of a facts.d directory: which files count, and which facts each gives.
import { statSync } from 'node:fs';
import type { Source } from '../catalog/source.ts';
import { hasRawBytes } from '../common/bytes.ts';
import type { Mapping } from '../common/collections.ts';
import type { Location } from '../common/problem.ts';

/** Hidden files, the copies that editors and packages leave, and Windows' programs. */
const IGNORED = /^\.|(~|\.(bak|orig|rpm\w+|dpkg-\w+|bat|cmd|com|exe))$/i;
/** As in Facter, a value keeps its spaces. `name = value` is read as it is meant. */
const ASSIGNMENT = /^\s*([^\s=]+)(?:\s+=\s*|=)(.*)$/;

export type FactFileKind = 'lines' | 'data' | 'program';

export interface FactReading {
  /** Parses YAML or JSON in the dialect of the catalog that gets the facts. Throws unless it is a mapping. */
  parse(source: Source): Mapping;
  /** Called for a line or a file that was meant to give facts and gives none. If it returns, reading goes on. */
  onMistake(message: string, location: Location): void;
}

/** The paths to read, in order. Of two files that set one fact, the later wins. */
export function factFilesIn(directory: string, names: string[]): string[] {
  return names
    .filter((name) => !IGNORED.test(name))
    .sort()
    .map((name) => `${directory}/${name}`);
}

/** Undefined for a file that gives no facts, such as a README. */
export function factFileKind(file: string, { onMistake }: FactReading): FactFileKind | undefined {
  const stats = statSync(file);
  if (!stats.isFile()) return undefined;
  if (/\.txt$/i.test(file)) return 'lines';
  if (/\.(json|yaml)$/i.test(file)) return 'data';
  if ((stats.mode & 0o111) !== 0) return 'program';
  if (/\.yml$/i.test(file)) onMistake('it gives no facts until its name ends in .yaml', { file });
  return undefined;
}

/** The command that runs a program. A shell also runs a script that has no #! line. */
export function commandForFacts(program: string): string[] {
  return ['/bin/sh', '-c', 'exec "$0"', program];
}

/** `source` is the file's text, or what the program printed. Facts' names are in lower case, as in Facter. */
export function factsIn(source: Source, kind: FactFileKind, reading: FactReading): [string, unknown][] {
  const data = kind === 'data' ? reading.parse(source) : kind === 'program' ? printedData(source, reading) : undefined;
  const facts = data ? Object.entries(data) : assignmentsIn(source, reading);
  return facts.map(([name, value]) => [name.toLowerCase(), value]);
}

/** Undefined unless a program printed a mapping in YAML or JSON. */
function printedData(source: Source, { parse }: FactReading): Mapping | undefined {
  if (/^\s*[\w.-]+\s*=/.test(source.text) || !/:(\s|$)|^\s*\{/.test(source.text)) return undefined;
  try {
    return parse(source);
  } catch {
    return undefined;
  }
}

function assignmentsIn({ file, text }: Source, { onMistake }: FactReading): [string, string][] {
  return text.split(/\r?\n/).flatMap((line, index): [string, string][] => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [, name, value] = ASSIGNMENT.exec(line) ?? [];
    if (name !== undefined && !hasRawBytes(line)) return value ? [[name, value]] : [];
    onMistake(`this line is not ${name === undefined ? 'name=value' : 'valid UTF-8'}`, { file, line: index + 1 });
    return [];
  });
}
