import { REDACTED } from '../../../common/problem.ts';
import { trace } from '../../../common/trace.ts';
import { DEFAULTS, type SettingName } from './defaults.ts';
import type { SettingValues } from './values.ts';

const MAY_HOLD_SECRETS = /password|headers|_command$/;

/** For `--debug`. */
export function traceSettings(values: SettingValues): void {
  for (const name of (Object.keys(DEFAULTS) as SettingName[]).sort()) {
    const origin = values.isFlag(name) ? 'flag' : values.isSet(name) ? 'puppet.conf' : 'default';
    const isHidden = MAY_HOLD_SECRETS.test(name) && values.isSet(name);
    trace(`setting ${name} = ${isHidden ? REDACTED : values.text(name)} (${origin})`);
  }
}
