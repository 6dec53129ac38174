import type { ActivityListener } from '../common/activity.ts';
import { isMapping } from '../common/collections.ts';
import { type Problem, REDACTED } from '../common/problem.ts';
import { escapeRegExp } from '../common/wildcard.ts';
import type { Progress, RunEvent, Sink } from './events.ts';

/** Shorter secrets are not sought in text, where they would blank out ordinary words. As values they stay hidden. */
const SHORTEST_SECRET = 4;
const SHORTEST_SECRET_LINE = 8;
const LONGEST_PATTERN = 1024;
const TEXT_FIELDS = ['message', 'hint', 'output', 'from', 'to', 'detail', 'diff', 'reason'];

/** The one stream that feeds every output, and so the one place where secrets are removed. */
export class Reporter {
  /** How many errors have been reported. A run with any is no success. */
  errors = 0;
  private readonly secrets: unknown[] = [];
  private pattern: RegExp | undefined;

  private readonly watcher: Progress | undefined;
  private hasSecretWork: (() => boolean) | undefined;

  constructor(
    private sinks: Sink[],
    private readonly shortenPaths?: (text: string) => string,
  ) {
    this.watcher = sinks.find((sink) => sink.progress)?.progress;
  }

  addSink(sink: Sink): void {
    this.sinks.push(sink);
  }

  removeSink(sink: Sink): void {
    this.sinks = this.sinks.filter((each) => each !== sink);
  }

  get knownSecrets(): readonly unknown[] {
    return this.secrets;
  }

  secretsIn(text: string): string[] {
    if (this.secrets.length === 0) return [];
    this.pattern ??= patternFor(this.secrets);
    return text.match(this.pattern) ?? [];
  }

  addSecret(value: unknown): void {
    this.secrets.push(value);
    this.pattern = undefined;
  }

  emit(event: RunEvent): void {
    if (event.kind === 'problem' && event.severity === 'error') this.errors++;
    const safe = this.secrets.length > 0 && event.kind !== 'summary' ? this.redact(event) : event;
    const shown = this.shortenPaths ? withShortPaths(safe, this.shortenPaths) : safe;
    for (const sink of this.sinks) sink.write(shown);
  }

  problem(problem: Problem): void {
    this.emit({ kind: 'problem', ...problem });
  }

  readonly warn = (message: string): void => this.problem({ severity: 'warning', message });

  readonly error = (message: string): void => this.problem({ severity: 'error', message });

  readonly debug = (message: string): void => this.emit({ kind: 'note', isDebug: true, message });

  /** `hasSecret` is asked only if the work has something to say, and someone is looking. */
  progress(subject: string, done?: number, total?: number, hasSecret?: () => boolean): void {
    this.hasSecretWork = hasSecret;
    this.watcher?.begin(subject, done, total);
  }

  /** Takes the latest line of the work in hand. Undefined unless that is shown. */
  get activity(): ActivityListener | undefined {
    const { watcher } = this;
    if (!watcher?.isLive) return undefined;
    return (line) => {
      if (this.hasSecretWork?.()) return;
      this.pattern ??= patternFor(this.secrets);
      watcher.say(line.replace(this.pattern, REDACTED));
    };
  }

  flush(): void {
    for (const sink of this.sinks) sink.flush?.();
  }

  private redact(event: RunEvent): RunEvent {
    this.pattern ??= patternFor(this.secrets);
    const { pattern } = this;
    const clean = (text: string): string => text.replace(pattern, REDACTED);
    const cleaned = <T extends object>(fields: T): T => {
      const texts = Object.entries(fields).filter(
        ([name, value]) => typeof value === 'string' && TEXT_FIELDS.includes(name),
      );
      return { ...fields, ...Object.fromEntries(texts.map(([name, value]) => [name, clean(String(value))])) };
    };
    const safe = cleaned(event);
    if (safe.kind === 'change' && safe.excerpt) safe.excerpt = cleaned(safe.excerpt);
    if (safe.kind === 'change' && safe.properties)
      safe.properties = Object.fromEntries(Object.entries(safe.properties).map(([name, text]) => [name, clean(text)]));
    if (safe.kind === 'problem' && safe.location) {
      const { text, trail } = safe.location;
      safe.location = { ...safe.location, text: text && clean(text), trail: trail?.map(clean) };
    }
    return safe;
  }
}

/** A diff stays as it is, since it shows content. */
function withShortPaths(event: RunEvent, shorten: (text: string) => string): RunEvent {
  const texts = Object.entries(event).flatMap(([name, value]) =>
    typeof value === 'string' && name !== 'diff' && TEXT_FIELDS.includes(name) ? [[name, shorten(value)]] : [],
  );
  const short: RunEvent = { ...event, ...Object.fromEntries(texts) };
  if (short.kind === 'problem' && short.location) {
    const { file, trail } = short.location;
    short.location = { ...short.location, file: shorten(file), trail: trail?.map(shorten) };
  }
  return short;
}

function patternFor(secrets: unknown[]): RegExp {
  const pieces = [...new Set(secrets.flatMap(piecesOf))].sort((a, b) => b.length - a.length);
  return new RegExp(pieces.map(escapeRegExp).join('|') || '(?!)', 'g');
}

/** A secret of several lines is also sought line by line, as a diff would show it, and a URL as messages do. */
function piecesOf(secret: unknown): string[] {
  if (Array.isArray(secret) || isMapping(secret)) return Object.values(secret).flatMap(piecesOf);
  if (typeof secret === 'boolean' || secret === undefined || secret === null) return [];
  const lines = String(secret)
    .trim()
    .split(/\s*\n\s*/);
  const shortest = lines.length > 1 ? SHORTEST_SECRET_LINE : SHORTEST_SECRET;
  const chunk = new RegExp(`.{${shortest},${LONGEST_PATTERN}}`, 'gs');
  const url = /^https?:/i.test(String(secret)) && URL.canParse(String(secret)) ? new URL(String(secret)) : undefined;
  return [...lines, ...(url ? [url.origin + url.pathname] : [])].flatMap((line) => line.match(chunk) ?? []);
}
