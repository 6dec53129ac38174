// What `--debug` prints. It belongs to the process, so that the code deep in a run needs no reporter.
import { elapsed } from './clock.ts';
import { REDACTED } from './problem.ts';

type Listener = (message: string) => void;

let listener: Listener | undefined;
let isDiscreet = false;

export function startTracing(to: Listener): void {
  listener = to;
}

export function isTracing(): boolean {
  return listener !== undefined;
}

/** For a run, whose reporter knows its secrets. Gives the function that ends the diversion. */
export function divertTrace(to: Listener): () => void {
  const before = listener;
  listener &&= to;
  return () => {
    listener = before;
  };
}

/** While a resource with a secret has its turn, commands and paths are left out: they may hold it in any form. */
export function traceDiscreetly(isOn: boolean): void {
  isDiscreet = isOn;
}

export function trace(message: string): void {
  listener?.(message.replace(/(?<=:\/\/)[^\s/]*@/g, `${REDACTED}@`));
}

/** Starts the clock for a command or a request. Undefined without `--debug`. */
export function traceStart(what: string, details: string): ((outcome: string) => void) | undefined {
  if (!listener) return undefined;
  const [started, shown] = [elapsed(), isDiscreet ? REDACTED : details];
  return (outcome) => trace(`${what}${shown}: ${outcome} in ${Math.round(elapsed() - started)} ms`);
}
