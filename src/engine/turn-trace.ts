// Each resource's turn, for `--debug` and Puppet's `evaltrace`.
import { elapsed } from '../common/clock.ts';
import { isTracing, trace, traceDiscreetly } from '../common/trace.ts';
import type { Step } from '../graph/step.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Catalog } from '../sdk/contract.ts';
import { hasSensitiveValue } from '../sdk/sensitive-values.ts';

/** Called as a turn begins. Gives what to call when it ends. */
export type TurnTrace = (step: Step, position: string) => () => void;

export function turnTrace(catalog: Catalog, reporter: Reporter, isAsked: boolean): TurnTrace | undefined {
  if (!isAsked && !isTracing()) return undefined;
  const say = isAsked ? (message: string) => reporter.emit({ kind: 'note', isImportant: true, message }) : trace;
  return ({ resource, extra }, position) => {
    const [started, name] = [elapsed(), extra ? `${resource.ref} (${extra.name})` : resource.ref];
    say(`${name}: Starting to evaluate the resource (${position})`);
    traceDiscreetly(hasSensitiveValue(resource, catalog));
    return () => {
      traceDiscreetly(false);
      say(`${name}: Evaluated in ${((elapsed() - started) / 1000).toFixed(2)} seconds`);
    };
  };
}
