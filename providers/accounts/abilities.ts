// What this host's shadow tools take. They judge each option as they read it, and `--help` then ends them.
import { Failure, type Host, type ReadContext } from '../../src/sdk/index.ts';

/** Every version takes these. */
const PLAIN_NAME = /^[a-z_][a-z0-9_-]{0,31}$/;
const LONGEST_GROUP_NAME = 32;

/** usermod has the rule of useradd and groupadd, and unlike them can be asked without running the site's hooks. */
export function refusesName(name: string, host: Host): boolean {
  if (PLAIN_NAME.test(name) || !host.which('usermod')) return false;
  return /invalid (user )?name/.test(host.querySync(['usermod', '--login', name, '--help']).stderr);
}

export function requireAcceptedName(tool: 'useradd' | 'groupadd', name: string, host: Host): void {
  if (!refusesName(name, host) && (tool === 'useradd' || Buffer.byteLength(name) <= LONGEST_GROUP_NAME)) return;
  throw new Failure(`this host's ${tool} refuses the name '${name}'`, {
    hint: "up to 32 small letters, digits, '_' and '-' will do everywhere",
  });
}

/** shadow 4.20 has dropped it. */
export function hasMinimumAge({ host, catalog }: ReadContext): boolean {
  return catalog.once(`chage --mindays after ${host.commandCount} commands`, () => {
    const { stderr } = host.querySync(['chage', '--mindays', '0', '--help']);
    return !/(unrecognized|invalid|unknown) option/.test(stderr);
  });
}
