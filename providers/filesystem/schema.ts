import * as p from '../../src/sdk/parameters.ts';

export const parameters = {
  name: p.absolutePath('The device or image; by default the title.'),
  ensure: p.choice(['present', 'absent'])('`absent` never wipes anything. Default in a written catalog: `present`.'),
  fs_type: p.matching('a type of filesystem', /^\w[\w.+-]*$/)('Such as `ext4`, `xfs` or `swap`.'),
  options: p.text('Arguments for the command that formats, separated by spaces. No shell reads them.'),
  mkfs_cmd: p.line('The program that formats. Default: `mkfs.TYPE`, or `mkswap`.'),
  provider: p.implementation(['lvm'])("The module's name for its implementation on Linux."),
};

export type Params = p.ParamsOf<typeof parameters>;

export function argumentsOf({ options = '' }: Params): string[] {
  return options.split(/\s+/).filter(Boolean);
}

/** What blkid calls a filesystem that is made as this type. */
export function signatureOf({ fs_type: type = '' }: Params): string {
  return type === 'fat' || type === 'msdos' ? 'vfat' : type;
}
