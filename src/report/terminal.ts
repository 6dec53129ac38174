import { formatLocation, type Problem } from '../common/problem.ts';
import { describeChange, describeEffects, describeSummary } from './describe.ts';
import type { ChangeEvent, Progress, RunEvent, Sink } from './events.ts';
import { Fold, MOST_LISTED } from './fold.ts';
import { Reporter } from './reporter.ts';
import { statusLine } from './status-line.ts';
import { isTerminal, printable, STDERR, STDOUT, writeOut } from './stdio.ts';

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2 };
type Colour = keyof typeof COLOURS;
const LONGEST_TRAIL = 8;

export interface TerminalOptions {
  verbose?: boolean;
  colour?: boolean;
  progress?: boolean;
  /** Someone has asked to review the changes, so no edit in a tree is folded. */
  listsEdits?: boolean;
}

function isOnlyVerbose(event: RunEvent): boolean {
  if (event.kind === 'note') return !event.isDebug && !event.isImportant;
  return event.kind === 'change' && (event.level === 'debug' || event.level === 'info');
}

/** Text for people: changes on stdout, problems on stderr. */
export class TerminalSink implements Sink {
  private readonly coloured: boolean[];
  private readonly status: typeof statusLine | undefined;
  private fold: Fold | undefined;
  readonly progress: Progress;

  constructor(private readonly options: TerminalOptions = {}) {
    const capable = process.env.TERM !== 'dumb';
    const wanted = options.colour !== false && capable && !process.env.NO_COLOR;
    this.coloured = [false, wanted && isTerminal(STDOUT), wanted && isTerminal(STDERR)];
    this.status = options.progress && capable && isTerminal(STDERR) ? statusLine : undefined;
    this.progress = {
      isLive: this.status !== undefined,
      begin: (subject, done, total) => {
        if (subject !== this.fold?.first.resource) this.endFold();
        this.status?.begin(total ? `[${done}/${total}]` : '', subject);
      },
      say: (latest) => this.status?.say(latest),
    };
  }

  write(event: RunEvent): void {
    if (!this.options.verbose && (isOnlyVerbose(event) || this.folds(event))) return;
    switch (event.kind) {
      case 'change':
        this.change(event);
        break;
      case 'problem':
        this.problem(event);
        break;
      case 'skip':
        this.line(STDERR, `Skipped: ${event.resource}: ${event.reason}`, 'yellow');
        break;
      case 'left':
        this.line(STDOUT, event.message, 'yellow');
        break;
      case 'output':
        for (const line of event.output.split(/\r?\n/)) this.line(STDOUT, `${event.resource} | ${line}`);
        break;
      case 'note':
        if (event.isDebug) this.line(STDOUT, `Debug: ${event.message}`, 'dim');
        else if (event.isImportant) this.line(STDOUT, event.message);
        else this.line(STDOUT, [event.resource, event.message].filter(Boolean).join(': '), 'dim');
        break;
      case 'summary':
        this.status?.end();
        for (const line of describeEffects(event)) this.line(STDOUT, line, event.rollback && 'yellow');
        this.line(event.status === 'refused' ? STDERR : STDOUT, describeSummary(event));
    }
  }

  flush(): void {
    this.endFold();
    this.status?.end();
  }

  /** If it does not take the event, it prints what must come before that. */
  private folds(event: RunEvent): boolean {
    const isOfRoot = event.kind === 'change' && event.path === undefined;
    if (isOfRoot || !('resource' in event) || event.resource !== this.fold?.first.resource) this.endFold();
    if (event.kind !== 'change' || !event.isFoldable || event.level !== 'notice') {
      for (const held of this.fold?.takeHeld() ?? []) this.change(held);
      return false;
    }
    this.fold ??= new Fold(event, this.options.listsEdits);
    this.fold.add(event);
    if (this.fold.size > MOST_LISTED) this.status?.say(`${this.fold.size} changes`);
    return true;
  }

  private endFold(): void {
    const { fold } = this;
    if (!fold) return;
    this.fold = undefined;
    for (const held of fold.takeHeld()) this.change(held);
    const { line } = fold;
    if (line) this.line(STDOUT, line, fold.first.noop ? 'cyan' : 'green');
  }

  private change(event: ChangeEvent): void {
    const colour = event.level === 'err' ? 'red' : event.level === 'warning' ? 'yellow' : event.noop ? 'cyan' : 'green';
    const label = event.level === 'err' ? 'Error: ' : event.level === 'warning' ? 'Warning: ' : '';
    this.line(
      STDOUT,
      `${label}${event.resource} ${describeChange(event, event.isWithheld ? ' (secret, so no diff)' : '')}`,
      colour,
    );
    for (const line of event.diff?.split('\n') ?? []) {
      this.line(STDOUT, line, line.startsWith('+') ? 'green' : line.startsWith('-') ? 'red' : undefined);
    }
  }

  private problem({ severity, resource, location, message, hint, output, stack = [] }: Problem): void {
    const heading = [
      severity === 'error' ? 'Error' : 'Warning',
      location && formatLocation(location),
      resource,
      message,
    ];
    this.line(STDERR, heading.filter(Boolean).join(': '), severity === 'error' ? 'red' : 'yellow');
    if (location?.text) this.line(STDERR, `  ${location.line} | ${location.text}`);
    const trail = location?.trail ?? [];
    const hidden = trail.length - LONGEST_TRAIL;
    for (const step of hidden > 1 ? trail.toSpliced(LONGEST_TRAIL / 2, hidden, `(${hidden} more)`) : trail) {
      this.line(STDERR, `  ${step}`, 'dim');
    }
    for (const line of output?.trimEnd().split(/\r?\n/) ?? []) this.line(STDERR, `  > ${line}`);
    if (hint) this.line(STDERR, `  hint: ${hint}`);
    for (const frame of stack) this.line(STDERR, `    ${frame}`, 'dim');
  }

  private line(fd: number, text: string, colour?: Colour): void {
    this.status?.erase();
    const safe = printable(text);
    writeOut(fd, colour && this.coloured[fd] ? `\x1b[${COLOURS[colour]}m${safe}\x1b[0m\n` : `${safe}\n`);
  }
}

export function terminalReporter(): Reporter {
  return new Reporter([new TerminalSink()]);
}
