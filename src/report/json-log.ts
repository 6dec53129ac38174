import type Pino from 'pino';
import { describeChange, describeSummary } from './describe.ts';
import type { RunEvent, Sink } from './events.ts';
import { STDOUT, writeOut } from './stdio.ts';

const CHANGE_LEVELS = { debug: 'debug', info: 'debug', notice: 'info', warning: 'warn', err: 'error' } as const;

/** One JSON object a line, all on stdout. */
export class JsonSink implements Sink {
  private readonly log: Pino.Logger;

  constructor(verbose: boolean) {
    const pino: typeof Pino = require('pino');
    this.log = pino({ level: verbose ? 'debug' : 'info' }, { write: (line) => writeOut(STDOUT, line) });
  }

  write(event: RunEvent): void {
    const { log } = this;
    switch (event.kind) {
      case 'change': {
        const {
          kind,
          level,
          excerpt,
          forServer: _forServer,
          effect: _effect,
          isFoldable: _isFoldable,
          isWithheld: _isWithheld,
          ...fields
        } = event;
        log[CHANGE_LEVELS[level]]({ event: kind, ...fields, ...excerpt }, `${event.resource} ${describeChange(event)}`);
        break;
      }
      case 'problem': {
        const { severity, resource, message, location, hint, output, stack } = event;
        log[severity === 'error' ? 'error' : 'warn'](
          { event: severity, resource, ...location, hint, output, stack },
          message,
        );
        break;
      }
      case 'skip':
        log.warn({ event: 'skip', resource: event.resource }, event.reason);
        break;
      case 'left':
        for (const resource of event.resources) log.info({ event: 'left', resource }, event.message);
        break;
      case 'output':
        log.info({ event: 'output', resource: event.resource }, event.output);
        break;
      case 'note':
        log[event.isImportant ? 'info' : 'debug']({ event: 'note', resource: event.resource }, event.message);
        break;
      case 'summary': {
        const { kind, ...fields } = event;
        log.info({ event: kind, ...fields }, describeSummary(event));
      }
    }
  }
}
