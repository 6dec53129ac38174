import * as v from 'valibot';
import { type Resource, unescapeOctal } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import type { MountSpec } from '../shared/mounts/origins.ts';
import { secretsInOptions, secretsInSource } from '../shared/mounts/secrets.ts';

const field = p.matching('text', /^[^\0\r\n]+$/, 'must not be empty or hold a newline');

/** Solaris's spelling, which Puppet accepts everywhere and mount(8) does not. */
const noPass = p.kind(
  '`-` for 0',
  v.pipe(
    v.literal('-'),
    v.transform(() => 0),
  ),
);

export const parameters = {
  name: field('The mount point; by default the title.'),
  ensure: p.choice(['mounted', 'unmounted', 'present', 'absent'], { defined: 'present' })(
    '`present` manages the fstab line and mounts nothing. Left out, only an existing line is changed. A written catalog needs it with both `device` and `fstype`.',
  ),
  device: {
    ...field('What to mount: a device, `UUID=`, `LABEL=`, `host:/path`, an image or a directory.'),
    secretsIn: secretsInSource,
  },
  fstype: p.word(
    'The filesystem type. For `swap` only the line is managed, found by its device or else its name. Default: `auto`.',
  ),
  options: {
    ...field('Options, separated by commas. Passwords among them are never shown. Default for a new line: `defaults`.'),
    secretsIn: secretsInOptions,
  },
  dump: p.integer(0, 2)('The fifth field. Default for a new line: 0.'),
  pass: p.either(p.integer(0), noPass)('The sixth field. Default for a new line: 0.'),
  remounts: p.boolean(
    '`false` unmounts and mounts instead of remounting, unless the filesystem lives in memory. Default: true.',
  ),
  target: p.absolutePath('The table to edit. Default: `/etc/fstab`.'),
  provider: p.implementation(['parsed'])('The only implementation.'),
  ...p.allIgnored(['atboot', 'blockdevice']),
};

export type Params = p.ParamsOf<typeof parameters>;

export function isSwap({ name, params }: Pick<Resource<Params>, 'name' | 'params'>): boolean {
  return params.fstype === 'swap' || name === 'swap' || name === 'none';
}

export function goesAway({ params: { ensure } }: Resource<Params>): boolean {
  return ensure === 'absent' || ensure === 'unmounted';
}

/** Without `ensure` it only changes a line. Naming no field changes none, and a device with its type is a new mount. */
export function lacksEnsure({ ensure, device, fstype, options, dump, pass }: Params): boolean {
  const isEmpty = [device, fstype, options, dump, pass].every((field) => field === undefined);
  return ensure === undefined && (isEmpty || (device !== undefined && fstype !== undefined));
}

export function hasSecret({ sensitive }: Resource<Params>): boolean {
  return sensitive.includes('options') || sensitive.includes('device');
}

/** Puppet copies these into fstab as they stand, so manifests spell a space as `\040`. */
export function declaredSpec({ device, fstype, options }: Params): Partial<MountSpec> {
  return {
    ...(device !== undefined && { source: unescapeOctal(device) }),
    ...(fstype !== undefined && { type: fstype }),
    ...(options !== undefined && { options: unescapeOctal(options) }),
  };
}
