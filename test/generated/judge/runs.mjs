// The rules that are judged from what a run prints.
import { SECRET } from '../names.mjs';

const typeOf = (ref) => ref?.replace(/\[.*/s, '');
const stepsOf = ({ events }) => events.filter(({ event }) => ['change', 'error', 'skip'].includes(event));
const nameOf = (step) =>
  step ? [step.event, step.resource, step.what, step.path].filter(Boolean).join(' ') : 'nothing';
const kindOf = (step) => (step ? [step.event, typeOf(step.resource), step.what].filter(Boolean).join(' ') : 'nothing');

const uncovers = ({ resource, what, to }) => typeOf(resource) === 'Mount' && what === 'ensure' && to === 'unmounted';

/** Rule 3. A dry run is held to the steps before a command fails, an unmount uncovers files, or it says that it cannot know. */
export function mispredicted(dry, real) {
  const [predicted, taken] = [dry, real].map(stepsOf);
  for (let at = 0; at < Math.max(predicted.length, taken.length); at++) {
    const [said, done] = [predicted[at], taken[at]];
    const isCommandFailure = done?.event === 'error' && /returned \d+ instead of|permission denied/.test(done.msg);
    if (said?.what === 'may change' || isCommandFailure) break;
    // Guards see the real host, where in a dry run the command has not left its mark.
    if (/^(Exec|Service)/.test(said?.resource) && said.what === 'refresh' && nameOf(said) !== nameOf(done)) break;
    if (predicted.slice(0, at).some(uncovers) && nameOf(said) !== nameOf(done)) break;
    if (nameOf(said) !== nameOf(done))
      return [[`the dry run said ${kindOf(said)} and the real run ${kindOf(done)}`, `${said?.msg}\n${done?.msg}`]];
  }
  return [];
}

/** Rule 1. A notify counts as a change on every run, and so refreshes what subscribes to it. */
export function secondRunChanges(second, resources) {
  const hasNotify = resources.some(({ type }) => type === 'notify');
  const isExpected = ({ event, resource, noop, refresh }) =>
    resources.some(({ ref, parameters }) => ref === resource && parameters.noop) ||
    (event === 'change' && (noop || typeOf(resource) === 'Notify' || (refresh && hasNotify)));
  return stepsOf(second)
    .filter((step) => !isExpected(step))
    .map((step) => [`a second run has ${kindOf(step)}`, step.msg]);
}

/** Rule 5. */
export function leaks({ output, report, commandLines }) {
  return Object.entries({ output, report, 'command line': commandLines }).flatMap(([where, text]) => {
    const [line, secret] = new RegExp(`.{0,200}(${SECRET}[\\w-]*).{0,40}`).exec(text) ?? [];
    return line ? [[`${secret} shows in the ${where}`, line]] : [];
  });
}

/** Rule 7. */
export function endedBadly({ name, status, events, report }) {
  const has = (kind) => events.some(({ event }) => event === kind);
  const crash = events.find(({ event, msg }) => event === 'stray' || /internal error|\n\s+at /i.test(msg));
  if (![0, 1, 2, 4, 6].includes(status)) return [['a run did not end by itself', `${name}: ${status ?? 'it hung'}`]];
  if (crash) return [['a run crashed', crash.msg]];
  if (status === 1) return has('error') ? [] : [['a refusal gave no reason', name]];
  if (!has('summary') || report === '') return [['a run left no summary or report', name]];
  return has('error') === status >= 4 ? [] : [['the exit code hides or invents a failure', `${name}: ${status}`]];
}
