import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import * as v from 'valibot';
import { isMapping } from '../../common/collections.ts';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import type { RunStatus } from '../../report/events.ts';
import { type Header, JOURNAL_VERSION, journalFile, type Line } from './format.ts';

const LONGEST_HEADER = 64 * 1024;

export interface Journal {
  run: number;
  header: Header;
  lines: Line[];
}

/** The schemas check the fields that an undo acts on. The other fields are only shown. */
function schemas(): { header: v.GenericSchema; line: v.GenericSchema } {
  const id = v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)));
  const text = v.optional(v.string());
  const path = v.pipe(v.string(), v.startsWith('/'));
  const kind = v.picklist(['absent', 'file', 'directory', 'link', 'special']);
  const state = v.looseObject({ kind, uid: id, gid: id, mode: id, target: text, label: text, content: text });
  const secrets = v.optional(v.array(v.string()));
  const about = { resource: v.string() };
  return {
    header: v.looseObject({
      startedAt: v.string(),
      command: v.string(),
      catalog: v.looseObject({ file: v.string() }),
      backupLimits: v.object({ versions: v.number(), totalBytes: v.number() }),
    }),
    line: v.variant('kind', [
      v.looseObject({
        kind: v.literal('entry'),
        ...about,
        path,
        mount: path,
        before: state,
        after: state,
        copy: text,
        secrets,
      }),
      v.looseObject({ kind: v.picklist(['command', 'change']), ...about, what: v.string() }),
      v.looseObject({ kind: v.literal('memory'), ...about, key: v.string() }),
      v.looseObject({ kind: v.literal('done'), after: v.optional(state) }),
      v.looseObject({ kind: v.literal('refresh'), resources: v.array(v.string()) }),
      v.looseObject({ kind: v.picklist(['failed', 'logins', 'end']) }),
    ]),
  };
}

/** Decodes a line at a time, since a journal may be too long for one string. Leaves out an unfinished last line. */
function* completeLines(bytes: Buffer, sought: string): Generator<string> {
  for (let start = 0, end = bytes.indexOf('\n'); end >= 0; start = end + 1, end = bytes.indexOf('\n', start)) {
    const line = bytes.toString('utf8', start, end);
    if (start === 0 || line.includes(sought)) yield line;
  }
}

function parseJournalLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Throws if the journal is missing, damaged or from a newer release. */
export function readJournal(stateDirectory: string, run: number): Journal {
  return parseJournal(stateDirectory, run, (file) => readFileSync(file));
}

/** The same, with only the lines that hold this text, which spares a long journal most of its parsing. */
export function searchJournal(stateDirectory: string, run: number, text: string): Journal {
  return parseJournal(stateDirectory, run, (file) => readFileSync(file), text);
}

/** The same, without reading all of a long journal. */
export function readHeader(stateDirectory: string, run: number): Header {
  return parseJournal(stateDirectory, run, (file) => {
    const [fd, bytes] = [openSync(file, 'r'), Buffer.alloc(LONGEST_HEADER)];
    try {
      readSync(fd, bytes);
      return bytes.subarray(0, bytes.indexOf('\n') + 1);
    } finally {
      closeSync(fd);
    }
  }).header;
}

/** `unfinished` if the run was killed, or is still going. */
export function endOf({ lines }: Journal): RunStatus | 'unfinished' {
  const last = lines.at(-1);
  return last?.kind === 'end' ? last.status : 'unfinished';
}

function parseJournal(stateDirectory: string, run: number, read: (file: string) => Buffer, sought = ''): Journal {
  const file = journalFile(stateDirectory, run);
  let bytes: Buffer;
  try {
    bytes = read(file);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw new Failure(`cannot read ${file}: ${reasonOf(error)}`);
    throw new Failure(`there is no journal of run ${run}`, { hint: "'agent history' lists the runs" });
  }
  const [header, ...lines] = Array.from(completeLines(bytes, sought), parseJournalLine);
  if (isMapping(header) && typeof header.version === 'number' && header.version > JOURNAL_VERSION)
    throw new Failure(`${file} has format ${header.version}, from a newer release; it is left alone and not used`);
  const schema = schemas();
  const bad = v.is(schema.header, header) ? lines.findIndex((line) => !v.is(schema.line, line)) + 1 || undefined : 0;
  if (bad !== undefined) {
    throw new Failure(`the journal of run ${run} is damaged`, {
      location: { file, line: bad + 1 },
      hint: "'agent restore' can still put back single files",
    });
  }
  return { run, header: header as Header, lines: lines as Line[] };
}
