import { elapsed } from '../common/clock.ts';
import { formatLocation, type Problem } from '../common/problem.ts';
import { describeChange, describeSummary } from './describe.ts';
import type { RunEvent, Sink } from './events.ts';
import { Reporter } from './reporter.ts';
import { isTerminal, printable, STDERR, STDOUT, writeOut } from './stdio.ts';

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2 };
type Colour = keyof typeof COLOURS;
const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;
const LONGEST_TRAIL = 8;

export interface TerminalOptions {
  verbose?: boolean;
  colour?: boolean;
  progress?: boolean;
}

/** Text for people: changes on stdout, problems on stderr. */
export class TerminalSink implements Sink {
  private readonly coloured: boolean[];
  private readonly timer: NodeJS.Timeout | undefined;
  private status = '';
  private statusShown = false;
  private nextDraw = elapsed() + PROGRESS_AFTER_MS;

  constructor(private readonly options: TerminalOptions = {}) {
    const capable = process.env.TERM !== 'dumb';
    const wanted = options.colour !== false && capable && !process.env.NO_COLOR;
    this.coloured = [false, wanted && isTerminal(STDOUT), wanted && isTerminal(STDERR)];
    // The timer serves steps that wait; steps that compute draw as they start.
    if (options.progress && capable && isTerminal(STDERR)) this.timer = setInterval(() => this.draw(), 500).unref();
  }

  write(event: RunEvent): void {
    switch (event.kind) {
      case 'change': {
        if (!this.options.verbose && (event.level === 'debug' || event.level === 'info')) break;
        const colour =
          event.level === 'err' ? 'red' : event.level === 'warning' ? 'yellow' : event.noop ? 'cyan' : 'green';
        const label = event.level === 'err' ? 'Error: ' : event.level === 'warning' ? 'Warning: ' : '';
        this.line(STDOUT, `${label}${event.resource} ${describeChange(event)}`, colour);
        for (const line of event.diff?.split('\n') ?? []) {
          this.line(STDOUT, line, line.startsWith('+') ? 'green' : line.startsWith('-') ? 'red' : undefined);
        }
        break;
      }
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
        else if (this.options.verbose)
          this.line(STDOUT, [event.resource, event.message].filter(Boolean).join(': '), 'dim');
        break;
      case 'summary':
        this.line(event.status === 'refused' ? STDERR : STDOUT, describeSummary(event));
    }
  }

  progress(done: number, total: number, resource: string): void {
    if (!this.timer) return;
    this.status = `[${done}/${total}] ${resource}`;
    this.draw();
  }

  flush(): void {
    clearInterval(this.timer);
    this.clearStatus();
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
    this.clearStatus();
    const safe = printable(text);
    writeOut(fd, colour && this.coloured[fd] ? `\x1b[${COLOURS[colour]}m${safe}\x1b[0m\n` : `${safe}\n`);
  }

  private draw(): void {
    if (this.status === '' || elapsed() < this.nextDraw) return;
    this.nextDraw = elapsed() + PROGRESS_EVERY_MS;
    this.statusShown = true;
    // With wrapping off, a long title cannot spill onto a line that would not be erased.
    writeOut(STDERR, `\r\x1b[K\x1b[?7l${printable(this.status)}\x1b[?7h`);
  }

  private clearStatus(): void {
    if (this.statusShown) writeOut(STDERR, '\r\x1b[K');
    this.statusShown = false;
  }
}

export function terminalReporter(): Reporter {
  return new Reporter([new TerminalSink()]);
}
