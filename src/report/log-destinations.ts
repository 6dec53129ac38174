// Puppet's `--logdest`: the console, syslog and files.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure, formatLocation, reasonOf } from '../common/problem.ts';
import { wordingOf } from './describe.ts';
import type { Progress, RunEvent, Sink } from './events.ts';
import { loseOutput, printable } from './stdio.ts';

const DAEMON_FACILITY = 3 << 3;
const SEVERITIES: Record<string, number> = { err: 3, warning: 4, notice: 5, info: 6, debug: 7 };
const LOGGER_TIMEOUT_MS = 10_000;

type Log = (level: string, source: string, lines: string[]) => void;

function fileLog(path: string): Log {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
    const fd = openSync(path, 'a', 0o640);
    return (level, source, lines) => {
      const time = `${new Date().toISOString().slice(0, 19).replace('T', ' ')} +0000`;
      appendFileSync(fd, `${time} ${source} (${level}): ${lines.join('\n')}\n`);
    };
  } catch (error) {
    throw new Failure(`cannot log to ${path}: ${reasonOf(error)}`);
  }
}

/** Node has no datagram sockets for /dev/log. */
const syslog: Log = (level, source, lines) => {
  const priority = DAEMON_FACILITY + (SEVERITIES[level] ?? 5);
  const input = lines.map((line) => `<${priority}>${source === 'Puppet' ? '' : `(${source}) `}${line}\n`).join('');
  const flags = ['--prio-prefix', '--tag', 'puppet-agent', `--id=${process.pid}`];
  const { error, status, stderr } = spawnSync('logger', flags, { input, timeout: LOGGER_TIMEOUT_MS });
  if (status !== 0) throw new Error(`logger: ${error ? reasonOf(error) : String(stderr).trim()}`);
};

export class LogDestinations implements Sink {
  private readonly console: Sink | undefined;
  private readonly logs: Set<Log>;

  constructor(
    names: string[],
    private readonly verbose: boolean,
    onConsole: () => Sink,
  ) {
    this.console = names.includes('console') ? onConsole() : undefined;
    this.logs = new Set(
      names.flatMap((name) => (name === 'console' ? [] : name === 'syslog' ? syslog : fileLog(name))),
    );
  }

  get progress(): Progress | undefined {
    return this.console?.progress;
  }

  write(event: RunEvent): void {
    this.console?.write(event);
    const [level, message] = wordingOf(event);
    if (!this.verbose && (level === 'info' || level === 'debug')) return;
    // A log has other readers than root, so it gets only the diffs that a report would.
    const diff = event.kind === 'change' && event.forServer?.isPublic ? event.diff : undefined;
    const hint = event.kind === 'problem' && event.hint && `hint: ${event.hint}`;
    const place = event.kind === 'problem' && event.location ? `${formatLocation(event.location)}: ` : '';
    const lines = [place + message, diff, hint].flatMap((text) => (text ? text.split('\n') : [])).map(printable);
    for (const log of this.logs) {
      try {
        log(level, printable(('resource' in event && event.resource) || 'Puppet'), lines);
      } catch (error) {
        this.logs.delete(log);
        loseOutput(error);
      }
    }
  }

  flush(): void {
    this.console?.flush?.();
  }
}
