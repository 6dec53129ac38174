import type { Host } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';

export const parameters = {
  name: p.word('The key, with dots or slashes; by default the title.'),
  ensure: p.choice(['present', 'absent'])(
    '`absent` removes the line, and leaves the running value. Default: `present`.',
  ),
  value: p.line('Several values are separated by spaces.'),
  val: p.line('Another name for `value`, which wins.'),
  target: p.absolutePath('Default: `/etc/sysctl.conf`, and from Debian 13 `/etc/sysctl.d/99-puppet.conf`.'),
  comment: p.line('Goes on the line above, after the key. An empty one removes it.'),
  apply: p.boolean('Whether to set the running value. Default: true.'),
  persist: p.boolean('Whether to keep it in the file. Default: true.'),
  silent: p.boolean('Whether a key that the kernel lacks is no failure. Default: false.'),
  provider: p.implementation(['augeas'])("The module's name for its implementation. Augeas is not needed."),
};

export type Params = p.ParamsOf<typeof parameters>;

export function targetOf({ target }: Params, host: Host): string {
  if (target !== undefined) return target;
  const { id, release } = host.distribution;
  const version = release.get('VERSION_ID') ?? '';
  // Its boot no longer reads /etc/sysctl.conf. Testing and unstable have no number.
  return id === 'debian' && !(Number.parseInt(version, 10) < 13) ? '/etc/sysctl.d/99-puppet.conf' : '/etc/sysctl.conf';
}
