// A file that Puppet keeps for other programs, with the `{ mode = 0644, owner = service }` that puppet.conf gives it.
import type { SettingName } from './defaults.ts';
import type { SettingValues } from './values.ts';

export interface RecordFile {
  path: string;
  mode?: number;
  owner?: string;
  group?: string;
}

export function recordFile(values: SettingValues, name: SettingName): RecordFile {
  const file: RecordFile = { path: values.path(name) };
  for (const part of values.permissions(name)?.split(',') ?? []) {
    const [, key, value = ''] = /^\s*(\w+)\s*=\s*(\w+)\s*$/.exec(part) ?? [];
    if (key === 'mode' && /^0?[0-7]{3,4}$/.test(value)) file.mode = Number.parseInt(value, 8);
    else if ((key === 'owner' || key === 'group') && /^(root|service)$/.test(value))
      file[key] = value === 'root' ? value : values.text(key === 'owner' ? 'user' : 'group');
    else throw values.refusal(name, 'may have in its braces an octal mode, and root or service as owner and group');
  }
  return file;
}
