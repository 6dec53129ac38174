// getfacl and setfacl.
import {
  type Command,
  childOf,
  Failure,
  groupBy,
  type Host,
  MIB,
  NotReady,
  nameOf,
  outputOf,
  parentOf,
} from '../../src/sdk/index.ts';

/** One entry's ACL before and after, as `formatAcl` writes them. It is part of the journal's format. */
export interface Step {
  path: string;
  from: string;
  to: string;
}

const PATHS_PER_CALL = 200;
/** Not much more of a command's output is kept. */
const LONGEST_OUTPUT = 15 * MIB;

function chunks<T>(items: T[]): T[][] {
  const count = Math.ceil(items.length / PATHS_PER_CALL);
  return Array.from({ length: count }, (_, at) => items.slice(at * PATHS_PER_CALL, (at + 1) * PATHS_PER_CALL));
}

const unescaped = (name: string): string =>
  name.replace(/\\(\\|[0-7]{3})/g, (_, code: string) =>
    code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 8)),
  );

/** Undefined if there is too much to hold. */
async function getfacl(paths: string[], isTree: boolean, host: Host): Promise<string | undefined> {
  if (!host.which('getfacl')) throw new NotReady('getfacl is not installed', { hint: "declare the package 'acl'" });
  const flags = ['--absolute-names', '--no-effective', '--numeric', '--physical', ...(isTree ? ['--recursive'] : [])];
  const command = {
    argv: ['getfacl', ...flags, '--', ...paths],
    label: 'getfacl',
    keepsBytes: true,
    timeoutSeconds: 1800,
  };
  const result = await host.query(command);
  // Files come and go in a tree that is in use.
  if (result.status !== 0 && !/^(.*: No such file or directory\n)+$/.test(result.stderr))
    throw new Failure(`cannot read the ACL of ${paths[0]}`, { output: outputOf(command, { ...result, stdout: '' }) });
  return Buffer.byteLength(result.stdout) < LONGEST_OUTPUT ? result.stdout : undefined;
}

/** A tree is read in parts if it is huge, or to go round its mounts: getfacl knows neither binds nor overlays. */
async function list(paths: string[], isTree: boolean, host: Host): Promise<string> {
  const { files, mounts } = host;
  const hasMounts = isTree && paths.some((path) => mounts.within(path).some(({ target }) => target !== path));
  const whole = hasMounts ? undefined : await getfacl(paths, isTree, host);
  if (whole !== undefined) return whole;
  let text = (await getfacl(paths, false, host)) ?? '';
  for (const path of paths.filter((each) => files.entry(each)?.kind === 'directory')) {
    const beneath = files.list(path).map((name) => childOf(path, name));
    for (const part of chunks(beneath.filter((each) => !mounts.at(each)))) text += await list(part, true, host);
  }
  return text;
}

/** By path, as `formatAcl` writes them. Links and other filesystems are passed over. */
export async function readAcls(top: string, isTree: boolean, host: Host): Promise<Map<string, string>> {
  const acls = new Map<string, string>();
  for (const block of (await list([top], isTree, host)).split('\n\n').filter(Boolean)) {
    const [first = '', ...lines] = block.split('\n');
    const path = unescaped(first.slice('# file: '.length)).replace(/^\/\//, '/');
    acls.set(
      path,
      lines
        .filter((line) => !line.startsWith('#'))
        .sort()
        .join(','),
    );
  }
  return acls;
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

// setfacl passes over a link only in the last place, so it runs in each directory, once that has proved to be the real one.
const PREAMBLE = `status=0
put() {
  cd -P "$1" && [ "$PWD" = "$1" ] || { echo "$1 has been moved or replaced" >&2; status=1; return; }
  acl=$2
  shift 2
  setfacl --physical --no-mask --remove-default --set "$acl" -- "$@" || status=1
}`;

export function writeAcls(steps: Step[]): Command {
  const calls = [...groupBy(steps, ({ path }) => parentOf(path))].flatMap(([directory, within]) =>
    [...groupBy(within, ({ to }) => to)].flatMap(([acl, same]) =>
      chunks(same).map((chunk) => [directory, acl, ...chunk.map(({ path }) => `./${nameOf(path)}`)]),
    ),
  );
  const lines = calls.map((words) => `put ${words.map(quoted).join(' ')}`);
  return {
    argv: ['sh'],
    label: 'setfacl',
    input: [PREAMBLE, ...lines, 'exit $status\n'].join('\n'),
    timeoutSeconds: 1800,
  };
}
