// The value that the kernel has now.
import {
  type Change,
  Failure,
  type Host,
  leftAlone,
  REDACTED,
  type RunCommand,
  run,
  type SyncPlan,
  type Undo,
} from '../../../src/sdk/index.ts';
import { isSameValue, pathOfKey, singleSpaced } from './keys.ts';

/** It is part of the journal's format. */
interface Setting {
  key: string;
  from: string;
  to: string;
  isSecret: boolean;
}

export function hasKey(key: string, { files }: Host): boolean {
  return files.entry(pathOfKey(key))?.kind === 'file';
}

export function runningValue(key: string, host: Host): string {
  const path = pathOfKey(key);
  const assumed = host.assumed(path);
  return typeof assumed === 'string' ? assumed : (host.files.readText(path) ?? '').replace(/\n$/, '');
}

/** sysctl(8) may not be installed, passes over some refusals, and would have the value on its command line. */
function writing(key: string, value: string): RunCommand {
  const path = pathOfKey(key);
  const argv = ['dd', `of=${path}`, 'conv=nocreat', 'bs=64K', 'iflag=fullblock', 'status=none'];
  return run({ argv, label: `set ${key}`, input: `${value}\n` }, [{ kind: 'assume', key: path, value }]);
}

export function* setRunning(setting: Setting, host: Host): SyncPlan {
  const { key, from, to, isSecret } = setting;
  const shown = (value: string): string => (isSecret ? REDACTED : singleSpaced(value));
  if (!((host.files.entry(pathOfKey(key))?.mode ?? 0) & 0o200)) throw new Failure(`${key} can only be read`);
  const confirm = (): void => {
    const now = runningValue(key, host);
    if (isSameValue(now, to)) return;
    throw new Failure(`the kernel makes '${shown(now)}' of '${shown(to)}'`, {
      hint: 'write it as the kernel shows it',
    });
  };
  const change: Change = {
    what: 'running value',
    from: shown(from),
    to: shown(to),
    actions: [{ ...writing(key, to), confirm, undo: { type: 'Sysctl', record: setting } }],
  };
  try {
    yield change;
  } catch (error) {
    // The kernel may have taken part of a list, or rounded a number.
    if (!isSameValue(runningValue(key, host), from)) yield { unreported: [{ ...writing(key, from), undo: false }] };
    throw error;
  }
}

export const undoSettings: Undo = {
  *takeBack(stored, _circumstances, { host }) {
    const { key, from, to, isSecret } = stored as Setting;
    if (!hasKey(key, host)) return;
    const now = runningValue(key, host);
    if (isSameValue(now, from)) return;
    if (!isSameValue(now, to)) throw leftAlone(key, 'its running value has changed since');
    yield* setRunning({ key, from: now, to: from, isSecret }, host);
  },
};
