// The ways by which a journey's catalog reaches a host. Each starts on a fresh one, and goes on after drift.
import { basename } from 'node:path';
import { quoted } from '../support/scratch.ts';
import type { Check, Journey } from './journey.ts';

export interface Step {
  /** Shell, with the helpers of commands.sh. */
  run: string;
  prints: string;
  /** The command of the agent's that this tries. */
  tries?: string;
}

const REPORTING = '--show-diff --verbose --report /run/report.json --summary /run/report.yaml';

const words = (texts: string[]): string => texts.map(quoted).join(' ');
const drifts = ({ checks }: Journey) => checks.flatMap(({ drift }) => drift ?? []);
const repairers = (journey: Journey): string[] => drifts(journey).map(({ resource }) => resource);

/** `named` are texts that its output must have. */
function command(helper: 'agent' | 'with_site', line: string, exitCode: number, named: string[] = []): Step {
  return {
    run: `logged ${helper} ${line}; missing ${words(named)}`,
    prints: `exit ${exitCode}`,
    tries: line.split(' ')[0],
  };
}

function state({ checks }: Journey, expected: (check: Check) => string | undefined): Step[] {
  return checks.flatMap((check) => {
    const prints = expected(check);
    return prints === undefined ? [] : { run: `look ${quoted(check.look)}`, prints };
  });
}

const isApplied = (journey: Journey): Step[] => state(journey, ({ applied }) => applied);

function drift(journey: Journey): Step[] {
  const spoil = drifts(journey).map(({ by }) => ({ run: by, prints: '' }));
  return [...spoil, ...state(journey, (check) => check.drift?.shows)];
}

function changingNothing(...steps: Step[]): Step[] {
  return [
    { run: 'footprint >/run/before', prints: '' },
    ...steps,
    { run: 'footprint | diff /run/before -', prints: '' },
  ];
}

/** It is asked for the secrets, so its output is kept out of the search. */
function compile(journey: Journey): Step {
  const refs = `jq -r '.resources[] | "\\(.type)[\\(.title)]"' /run/compiled.json >"$LOG"`;
  const run = `with_site compile "$CATALOG" --show-secrets >/run/compiled.json 2>>$OUTPUT; echo "exit $?"; ${refs}`;
  return { run: `${run}; missing ${words(repairers(journey))}`, prints: 'exit 0', tries: 'compile' };
}

const apply = (flags: string, exitCode: number, named?: string[]): Step =>
  command('with_site', `apply "$CATALOG" --detailed-exitcodes ${REPORTING} ${flags}`, exitCode, named);

function inspect(journey: Journey): Step[] {
  return changingNothing(
    command('with_site', 'validate "$CATALOG"', 0, [`${basename(journey.catalog)}: valid`]),
    compile(journey),
    command('with_site', 'compile "$CATALOG"', 0),
    { run: "echo 'resources: []' >/run/empty.yaml", prints: '' },
    command('with_site', 'diff /run/empty.yaml "$CATALOG" --detailed-exitcodes', 2, repairers(journey)),
    command('with_site', 'diff /run/compiled.json "$CATALOG" --detailed-exitcodes', 0),
    command('with_site', 'graph "$CATALOG"', 0, repairers(journey)),
    command('with_site', 'keys --catalog "$CATALOG"', 0),
    apply('--noop', 2, repairers(journey)),
  );
}

function undoRepair(journey: Journey): Step[] {
  return [command('agent', 'undo --show-diff', 0), ...state(journey, ({ drift }) => drift?.undone ?? drift?.shows)];
}

function byApply(journey: Journey): Step[] {
  return [
    ...inspect(journey),
    apply('', 2),
    ...isApplied(journey),
    apply('', 0),
    command('with_site', 'keys --catalog "$CATALOG"', 0, journey.keys),
    ...drift(journey),
    ...inspect(journey),
    apply('--log-format json', 2, repairers(journey)),
    ...isApplied(journey),
    command('agent', 'status', 0, ['Last run: changed']),
    command('agent', 'history 2', 0, repairers(journey)),
    ...undoRepair(journey),
  ];
}

function byWatch(journey: Journey): Step[] {
  const repaired = journey.checks.map(({ look, applied }) => `shows ${words([look, applied])}`);
  return [
    { run: `start_watcher ${REPORTING}`, prints: '', tries: 'watch' },
    ...isApplied(journey),
    // Stopped, so that the drift can be seen before it is repaired.
    { run: 'kill -STOP $WATCHER', prints: '' },
    ...drift(journey),
    { run: `kill -CONT $WATCHER; is_repaired() { ${repaired.join(' && ')}; }; await is_repaired`, prints: '' },
    ...isApplied(journey),
    { run: 'await has_reported_repair; end_watch; keep_output', prints: 'watch: exit 0' },
    command('agent', 'status', 0),
    apply('', 0),
  ];
}

function byApi(journey: Journey): Step[] {
  const run = (prints: string, options = {}): Step => ({
    run: `through_api ${quoted(JSON.stringify(options))}`,
    prints,
  });
  return [
    ...changingNothing(run('changed', { noop: true })),
    run('changed'),
    ...isApplied(journey),
    ...drift(journey),
    run('changed'),
    ...isApplied(journey),
    run('unchanged'),
  ];
}

function byCompile(journey: Journey): Step[] {
  const line = `apply /run/compiled.json --detailed-exitcodes ${REPORTING} "\${PLUGINS[@]/#/--plugin=}"`;
  const applied = [command('agent', line, 2), ...isApplied(journey)];
  return [compile(journey), ...applied, ...drift(journey), ...applied];
}

/** The first run is taken back, and then made again. A repair that keeps no copies cannot be taken back. */
function byUndo(journey: Journey): Step[] {
  if (journey.checks.every(({ undone }) => undone === undefined)) return [];
  return [
    apply('', 2),
    command('agent', 'undo --show-diff', 0),
    ...state(journey, ({ undone }) => undone),
    apply('', 1, ['runs are disabled']),
    command('agent', 'enable', 0),
    apply('', 2),
    ...isApplied(journey),
    ...drift(journey),
    apply('--no-backup', 2),
    ...isApplied(journey),
    command('agent', 'undo', 4),
  ];
}

/** The first run takes itself back. It is made again through the API, and confirmed. */
function byRollback(journey: Journey): Step[] {
  if (!journey.mistake) return [];
  return [
    apply('--rollback --check /bin/false', 6, ['has been taken back.']),
    ...state(journey, ({ undone }) => undone),
    apply('', 1, ['has not changed since']),
    command('agent', 'enable', 0),
    { run: `through_api '{"rollback": true, "confirm": 600, "checks": ["/bin/true"]}'`, prints: 'changed' },
    apply('', 1, ['waits to be confirmed']),
    command('agent', 'confirm', 0, ['is confirmed']),
    ...isApplied(journey),
    apply('', 0),
  ];
}

/** One doomed resource fails, and the rest is applied and kept so. */
function withMistake(journey: Journey): Step[] {
  if (!journey.mistake) return [];
  const { by, resource, look, shows } = journey.mistake;
  return [
    { run: by, prints: '' },
    command('with_site', 'validate "$CATALOG"', 1, [resource]),
    apply('', 6, [resource]),
    ...isApplied(journey),
    ...drift(journey),
    { run: `start_watcher ${REPORTING}; end_watch; keep_output`, prints: 'watch: exit 0' },
    ...isApplied(journey),
    { run: `look ${quoted(look)}`, prints: shows },
    command('agent', 'status', 1),
  ];
}

/** A route with no steps does not concern that journey. */
export const ROUTES = {
  apply: byApply,
  watch: byWatch,
  api: byApi,
  compile: byCompile,
  undo: byUndo,
  rollback: byRollback,
  mistake: withMistake,
};
