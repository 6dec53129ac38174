import * as p from '../../src/provider/parameters.ts';

const field = p.matching('text', /^[^\0\r\n]+$/, 'must not be empty or hold a newline');

export const parameters = {
  name: field('The mount point; by default the title.'),
  ensure: p.choice(['mounted', 'unmounted', 'present', 'absent'], { defined: 'present' })(
    '`present` manages the fstab line and mounts nothing. Left out, only an existing line is managed.',
  ),
  device: field('What to mount: a device, `UUID=`, `LABEL=`, `host:/path`, an image or a directory.'),
  fstype: p.word('The filesystem type. For `swap` only the line is managed, found by its device. Default: `auto`.'),
  options: field('Options, separated by commas. Default for a new line: `defaults`.'),
  dump: p.integer(0, 2)('The fifth field. Default for a new line: 0.'),
  pass: p.integer(0)('The sixth field. Default for a new line: 0.'),
  remounts: p.boolean('`false` unmounts and mounts instead of remounting. Default: true.'),
  target: p.absolutePath('The table to edit. Default: `/etc/fstab`.'),
  provider: p.implementation(['parsed'])('The only implementation.'),
  ...p.allIgnored(['atboot', 'blockdevice']),
};

export type Params = p.ParamsOf<typeof parameters>;
