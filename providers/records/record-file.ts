// For the types whose resources are records of a text file: reading, splicing, reporting, describing and purging them.
import {
  type Change,
  type DescribeContext,
  type Described,
  editLines,
  endedLike,
  groupBy,
  type Host,
  type HostLines,
  type LineEdit,
  type LineFormat,
  type LineIndex,
  type ListedRecord,
  linesOf,
  type Mapping,
  type PlanContext,
  REDACTED,
  type SyncPlan,
  unique,
} from '../../src/sdk/index.ts';

export interface RecordFile<Entry> {
  file: HostLines;
  lines: readonly string[];
  records: LineIndex<Entry>;
}

/** Gives a function that reads a file of one format. A missing file is empty. */
export function recordReader<Entry>(format: LineFormat<Entry>): (path: string, host: Host) => RecordFile<Entry> {
  return (path, host) => {
    const file = linesOf(path, host);
    return { file, lines: file.lines, records: file.indexedBy(format) };
  };
}

/** Takes out the records that are `leaving`, and puts `line` where the first of them began, or at the end. */
export function spliceRecords(lines: readonly string[], leaving: ListedRecord[], line?: string): Map<number, string> {
  const edit = new Map(leaving.flatMap(({ lineNumbers }) => lineNumbers.map((number) => [number, ''])));
  const place = leaving[0]?.lineNumbers[0] ?? lines.length;
  return line === undefined ? edit : edit.set(place, endedLike(lines[place] ?? '', line));
}

interface RecordEdit {
  what: string;
  /** The record as a message shows it. Undefined if it is absent. */
  from: string | undefined;
  to: string | undefined;
  /** Whether `to` quotes a value that the catalog leaves as the file has it. */
  keepsValues: boolean;
  lines: LineEdit;
  attributes?: Parameters<typeof editLines>[3];
}

/** The change of one record. What it would quote from a secret file is hidden. */
export function recordChange(file: HostLines, edit: RecordEdit, { host, isSecret }: PlanContext): Change {
  const { what, from, to, keepsValues, lines, attributes } = edit;
  const hidesOld = from !== undefined && isSecret(file.real);
  return {
    what,
    isEntry: true,
    from: hidesOld ? REDACTED : (from ?? 'absent'),
    to: to !== undefined && hidesOld && keepsValues ? REDACTED : (to ?? 'absent'),
    actions: [editLines(file, lines, host, attributes)],
    showDiff: true,
  };
}

interface FoundRecord {
  path: string;
  title: string;
  /** The parameters that are shown even if the file is secret. */
  open?: Mapping;
  values: Mapping;
}

/** `found` are the records of that name, or all. Of several with the name that was asked for, the last counts. */
export function describeRecords(name: string | undefined, found: FoundRecord[], context: DescribeContext): Described[] {
  if (name !== undefined && found.length === 0) return [{ title: name, parameters: { ensure: 'absent' } }];
  const secret = unique(found.map(({ path }) => path)).filter((path) =>
    context.isSecret(context.host.files.resolve(path)),
  );
  return [...groupBy(found, ({ title }) => title).values()].flatMap((named) => {
    const { path, title, open, values } = named.at(-1) as FoundRecord;
    if (name === undefined && named.length > 1) {
      context.omit(`'${title}'`, `${path} has ${named.length} entries of that name, and a resource would leave one`);
      return [];
    }
    return { title, parameters: { ensure: 'present', ...open, ...(!secret.includes(path) && values) } };
  });
}

interface UndeclaredRecord extends ListedRecord {
  /** How messages name it. It must not be secret. */
  name: string;
}

/** Without the records whose line another resource, such as a `file_line`, puts in the file. */
export function withoutDeclaredLines<Listed extends ListedRecord>(
  path: string,
  lines: readonly string[],
  records: Listed[],
  { catalog: { paths } }: PlanContext,
): Listed[] {
  const edits = paths.at(paths.resolve(path, true)).filter(({ setsContent }) => !setsContent);
  const declared = new Set(edits.flatMap(({ text }) => text?.split('\n').map((line) => line.trim()) ?? []));
  return records.filter(({ lineNumbers }) => !declared.has(lines[lineNumbers.at(-1) ?? 0]?.trim() ?? ''));
}

/** Removes the records in one write. What another resource puts in the file stays, or the two would never agree. */
export function* purgeRecords(
  path: string,
  file: HostLines,
  undeclared: UndeclaredRecord[],
  context: PlanContext,
  finish = (_file: HostLines, edit: Map<number, string>): LineEdit => edit,
): SyncPlan {
  const { host, catalog } = context;
  if (undeclared.length === 0) return;
  const going = withoutDeclaredLines(path, file.lines, undeclared, context);
  if (going.length === 0) return;
  const claims = catalog.paths.at(catalog.paths.resolve(path, true));
  const owner = claims.find(({ setsContent }) => setsContent);
  if (owner)
    return context.notDone(
      `${path} is not purged, because ${owner.resource.ref} sets its content`,
      'declare its entries too, or drop the purge',
    );
  const unknown = claims.find(({ resource }) => resource.unread?.some((name) => name === 'name' || name === 'line'));
  if (unknown)
    return context.notDone(
      `${path} is not purged, because the entry that ${unknown.resource.ref} declares is not known`,
      'give it a plain value, or run with --ruby',
    );
  const write = editLines(file, finish(file, spliceRecords(file.lines, going)), host);
  yield going.map(({ name }, index) => ({
    what: 'purge',
    path,
    detail: `remove ${name}`,
    actions: index === going.length - 1 ? [write] : [],
    showDiff: true,
  }));
}
