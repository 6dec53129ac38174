import { shortCommit } from '../../common/checkouts.ts';
import { counted } from '../../common/collections.ts';
import { problemFrom } from '../../common/problem.ts';
import { isRoot } from '../../host/own-process.ts';
import { describeChange } from '../../report/describe.ts';
import type { RunStatus } from '../../report/events.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { type Header, journalledRuns, type ReportedChange } from '../../store/journal/format.ts';
import { endOf, type Journal, readJournal } from '../../store/journal/reader.ts';
import { type HostFlags, NOT_ROOT, stateDirectoryFrom } from '../flags.ts';

const CHANGES_IN_LIST = 5;

interface Summary extends Pick<Header, 'startedAt' | 'command' | 'catalog' | 'undoes'> {
  run: number;
  status: RunStatus | 'unfinished';
  changes: ReportedChange[];
}

function summaryOf(journal: Journal): Summary {
  const { run, header, lines } = journal;
  const { startedAt, command, catalog, undoes } = header;
  const changes = lines.flatMap((line) => {
    if (line.kind !== 'change') return [];
    const { kind: _kind, ...change } = line;
    return change;
  });
  return {
    run,
    startedAt,
    command,
    catalog,
    undoes,
    status: endOf(journal),
    changes,
  };
}

function historyLines(
  { run, startedAt, command, catalog, status, changes }: Summary,
  most: number,
  all: Summary[],
): string[] {
  const undoneBy = all.filter(({ undoes }) => undoes === run).map((undo) => `  (see undo ${undo.run})`);
  const version = catalog.version === undefined ? '' : ` (version ${catalog.version})`;
  const commit = catalog.revision ? ` (commit ${shortCommit(catalog.revision.commit)})` : '';
  const what = command === 'undo' ? catalog.file : `${command} ${catalog.file}${version}${commit}`;
  const outcome = `${counted(changes.length, 'change')}${status === 'changed' ? '' : `, ${status}`}`;
  const rest = changes.length - most;
  return [
    [run, startedAt, what, outcome].join('  ') + (undoneBy[0] ?? ''),
    ...changes.slice(0, most).map((change) => `  ${change.resource} ${describeChange(change)}`),
    ...(rest > 0 ? [`  and ${rest} more, which 'agent history ${run}' shows`] : []),
  ];
}

export function history(run: number | undefined, flags: HostFlags & { json?: boolean }): number {
  const directory = stateDirectoryFrom(flags);
  const summaries = (run === undefined ? journalledRuns(directory) : [run]).flatMap((each) => {
    try {
      return summaryOf(readJournal(directory, each));
    } catch (error) {
      if (run !== undefined) throw error;
      terminalReporter().problem({ ...problemFrom(error), severity: 'warning' });
      return [];
    }
  });
  const lines = summaries.flatMap((summary) =>
    historyLines(summary, run === undefined ? CHANGES_IN_LIST : Infinity, summaries),
  );
  const none = `No run is recorded in ${directory}${isRoot() || flags.stateDir ? '' : ` (${NOT_ROOT})`}`;
  print(flags.json ? JSON.stringify(summaries, undefined, 2) : lines.map(printable).join('\n') || printable(none));
  return EXIT.ok;
}
