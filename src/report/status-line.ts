import { elapsed } from '../common/clock.ts';
import { printable, STDERR, writeOut } from './stdio.ts';

const FIRST_AFTER_MS = 1000;
const EVERY_MS = 100;
const USUAL_COLUMNS = 80;
const ERASE = '\r\x1b[K';

export interface Status {
  /** Such as `[3/10]`, or empty. */
  position: string;
  subject: string;
  seconds: number;
  latest: string;
}

function shortened(text: string, width: number): string {
  const characters = [...text];
  return characters.length <= width ? text : `${characters.slice(0, Math.max(0, width - 3)).join('')}...`;
}

function duration(seconds: number): string {
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** `[3/10] 12 s Package[nginx]: Unpacking nginx`. Where room is short, a resource leaves the latest line half of it. */
export function statusText({ position, subject, seconds, latest }: Status, width: number): string {
  const head = [position, seconds > 0 && duration(seconds)].flatMap((part) => (part ? `${part} ` : [])).join('');
  const tail = latest && `: ${printable(latest.replace(/\s+/g, ' '))}`;
  const room = width - head.length;
  const name = shortened(printable(subject), position ? Math.max(Math.floor(room / 2), room - tail.length) : room);
  return shortened(head + name + tail, width);
}

/** The last line of a terminal, which says what is being done. Short runs never show it. */
class StatusLine {
  private work: { position: string; subject: string; since: number; latest: string } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private shown = '';
  private nextDraw = 0;

  begin(position: string, subject: string): void {
    this.work = { position, subject, since: elapsed(), latest: '' };
    if (!this.timer) this.nextDraw = elapsed() + FIRST_AFTER_MS;
    // The timer serves steps that wait; steps that compute draw as they start.
    this.timer ??= setInterval(() => this.draw(), 2 * EVERY_MS).unref();
    this.draw();
  }

  say(latest: string): void {
    if (this.work) this.work.latest = latest;
  }

  /** Makes way for a line of output, which may have a pipe to pass before it arrives. */
  erase(): void {
    if (this.shown) writeOut(STDERR, ERASE);
    this.shown = '';
    this.nextDraw = Math.max(this.nextDraw, elapsed() + EVERY_MS);
  }

  end(): void {
    clearInterval(this.timer);
    this.timer = this.work = undefined;
    this.erase();
  }

  private draw(): void {
    const now = elapsed();
    if (!this.work || now < this.nextDraw) return;
    this.nextDraw = now + EVERY_MS;
    const seconds = Math.floor((now - this.work.since) / 1000);
    const text = statusText({ ...this.work, seconds }, (process.stderr.columns || USUAL_COLUMNS) - 1);
    // Some characters are two columns wide. With wrapping off, they cannot spill onto a line that would not be erased.
    if (text !== this.shown) writeOut(STDERR, `${ERASE}\x1b[?7l${text}\x1b[?7h`);
    this.shown = text;
  }
}

/** There is one terminal, so a run within a run, such as the plan before a question, ends the line for both. */
export const statusLine = new StatusLine();
