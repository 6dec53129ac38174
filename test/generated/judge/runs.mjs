// The rules that are judged from what a run prints.
import { SECRET } from '../names.mjs';
import { isContradiction } from './contradictions.mjs';

const typeOf = (ref) => ref?.replace(/\[.*/s, '');
const stepsOf = ({ events }) => events.filter(({ event }) => ['change', 'error', 'skip'].includes(event));
const nameOf = (step) =>
  step ? [step.event, step.resource, step.what, step.path].filter(Boolean).join(' ') : 'nothing';
const kindOf = (step) => (step ? [step.event, typeOf(step.resource), step.what].filter(Boolean).join(' ') : 'nothing');

const uncovers = ({ resource, what, to }) => typeOf(resource) === 'Mount' && what === 'ensure' && to === 'unmounted';

/**
 * Rule 3. A dry run is held to the steps before it says "may change", a command fails, the final look finds a
 * contradiction, or an unmount uncovers files.
 */
export function mispredicted(dry, real) {
  const [predicted, taken] = [dry, real].map(stepsOf);
  for (let at = 0; at < Math.max(predicted.length, taken.length); at++) {
    const [said, done] = [predicted[at], taken[at]];
    const isCommandFailure = done?.event === 'error' && /returned \d+ instead of|permission denied/.test(done.msg);
    if (said?.what === 'may change' || isCommandFailure || (done && isContradiction(done))) break;
    // Guards see the real host, where in a dry run the command has not left its mark.
    if (/^(Exec|Service)/.test(said?.resource) && said.what === 'refresh' && nameOf(said) !== nameOf(done)) break;
    if (predicted.slice(0, at).some(uncovers) && nameOf(said) !== nameOf(done)) break;
    const isCovered = predicted.slice(0, at).some(uncovers);
    if (nameOf(said) !== nameOf(done) || (said.to !== done.to && !isCovered))
      return [
        [
          `the dry run said ${kindOf(said)} and the real run ${kindOf(done)}`,
          `${said?.msg ?? 'nothing'}\n${done?.msg ?? 'nothing'}`,
        ],
      ];
  }
  return [];
}

/** Rule 1. A notify counts as a change on every run, and so refreshes what subscribes to it. */
export function secondRunChanges(second, resources) {
  const hasNotify = resources.some(({ type }) => type === 'notify');
  const unapplied = resources.filter(({ parameters }) => parameters.noop).map(({ ref }) => ref);
  // What a `noop` resource would do may have become impossible, and its failure holds up what depends on it.
  const isExpected = ({ event, resource, noop, refresh, msg }) =>
    unapplied.includes(resource) ||
    (event === 'skip' && unapplied.some((ref) => msg.endsWith(`${ref}, which failed`))) ||
    (event === 'change' && (noop || typeOf(resource) === 'Notify' || (refresh && hasNotify)));
  return stepsOf(second)
    .filter((step) => !isExpected(step))
    .map((step) => [`a second run has ${kindOf(step)}`, step.msg]);
}

/** Rule 5. */
export function leaks({ output, report = '', stored = '', commandLines = '' }) {
  return Object.entries({ output, report, 'state directory': stored, 'command line': commandLines }).flatMap(
    ([where, text]) => {
      const [line, secret] = new RegExp(`.{0,200}(${SECRET}[\\w-]*).{0,40}`).exec(text) ?? [];
      return line ? [[`${secret} shows in the ${where}`, line]] : [];
    },
  );
}

/** What the generator, or shrinking, can get wrong. */
const GROUNDS_FOR_REFUSAL = /is already declared|is required|must be given|needs a 'target'/;

/** Rule 7. */
export function endedBadly({ name, status, events, report }) {
  const has = (kind) => events.some(({ event }) => event === kind);
  const crash = events.find(({ event, msg }) => event === 'stray' || /internal error|\n\s+at /i.test(msg));
  if (![0, 1, 2, 4, 6].includes(status))
    return [['a run did not end with one of its exit codes', `${name}: ${status ?? 'it hung'}`]];
  if (crash) return [['a run crashed, or printed outside its log', crash.msg]];
  if (status === 1) {
    const errors = events.filter(({ event }) => event === 'error').map(({ msg }) => msg);
    const unfounded =
      errors.length === 0 ? 'no reason given' : errors.find((message) => !GROUNDS_FOR_REFUSAL.test(message));
    return unfounded ? [['a sound catalog was refused', `${name}: ${unfounded}`]] : [];
  }
  if (!has('summary') || report === '') return [['a run left no summary or report', name]];
  const changed = events.some(({ event, noop }) => event === 'change' && (!noop || name === 'dry run'));
  if (changed !== (status === 2 || status === 6))
    return [['the exit code hides or invents a change', `${name}: ${status}`]];
  return has('error') === status >= 4 ? [] : [['the exit code hides or invents a failure', `${name}: ${status}`]];
}
