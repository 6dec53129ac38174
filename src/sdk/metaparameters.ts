import { LOG_LEVELS } from '../common/problem.ts';
import { boolean, choice, ignored, list, matching, type ParamsOf, text } from './parameters.ts';

const references = list(matching('a reference such as File[/etc/motd]', /^[\w:-]+\[.*\]$/s));

/** The parameters that every resource has, containers included. */
export const METAPARAMETERS = {
  require: references('Apply these first. If one fails, this is skipped.'),
  before: references('Apply this first.'),
  subscribe: references('Like `require`, and refresh this when they change.'),
  notify: references('Like `before`, and refresh them when this changes.'),
  alias: list(text)('More names that references may use.'),
  tag: list(text)('Tags for `--tags` and `--skip-tags`. A container passes them to its contents.'),
  noop: boolean('Only report what would change. `false` does not override `--noop`.'),
  loglevel: choice(LOG_LEVELS, { verbose: 'info', alert: 'err', emerg: 'err', crit: 'err' })(
    'The level of its changes in the log; `debug` and `info` show only with `--verbose`.',
  ),
  schedule: text(
    'The [schedule](schedule.md) that says when it may be applied. A container passes it to its contents.',
  ),
  stage: text('For a class: the stage that contains it.'),
  audit: ignored,
};

export type Metaparameters = ParamsOf<typeof METAPARAMETERS>;
