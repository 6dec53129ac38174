// What the repositories offer.
import { Failure, outputOf, type PlanContext } from '../../src/sdk/index.ts';
import { repositoryFiles, repositoryPasswords } from '../shared/yum-repositories.ts';
import { type Package, selectionOf } from './backend.ts';
import { BUILD_FORMAT, type Build, parseBuilds } from './rpm.ts';
import type { Params } from './schema.ts';

const SELECTS =
  /^(--(enable-?repo|disable-?repo|repo|repoid|repofrompath|disableexcludes|exclude|releasever|setopt|config)|-[xc])(?==|$)/;

export function dnfProgram({ host }: PlanContext): string {
  if (host.which('dnf') || !host.which('zypper')) return 'dnf';
  throw new Failure('this host has zypper, which is not supported, and no dnf', {
    hint: "with 'provider' set to zypper, --ruby hands the package to Puppet's library",
  });
}

async function askDnf(args: string[], context: PlanContext): Promise<string> {
  const argv = [dnfProgram(context), '--quiet', '--assumeyes', ...args];
  const command = { argv, needs: repositoryFiles(context.host), secrets: repositoryPasswords(context.host) };
  const { status, stdout, stderr } = await context.host.query(command);
  // 100 says that there are updates.
  if (status === 0 || status === 100) return stdout;
  throw new Failure('dnf cannot read its repositories', { output: outputOf(command, { stdout: '', stderr }) });
}

/** Long lines are broken between their three columns. Another list may follow, under a heading. */
export function parseUpdates(text: string): Build[] {
  const rows = text.replace(/^Obsoleting .*/ms, '').matchAll(/^(\S+)\.(\w+)\s+(?:0:)?(\S+-\S+)\s+\S+ *$/gm);
  return [...rows].map(([, name = '', architecture = '', version = '']) => ({ name, architecture, version }));
}

/** Asked once in a run for each choice of repositories, and again if their files change. */
export function updatesFor(resource: Package, context: PlanContext): Promise<Build[]> {
  const { catalog, host } = context;
  const args = [...selectionOf(resource.params, SELECTS), 'check-update'];
  const stamps = host.cached('yum repositories stamp', () =>
    repositoryFiles(host).map((path) => `${path} ${host.files.entry(path)?.changedAt}`),
  );
  return catalog.once(JSON.stringify(['dnf', args, stamps]), async () => parseUpdates(await askDnf(args, context)));
}

/** `names` are those of real packages. */
export async function offersOf(names: string[], params: Params, context: PlanContext): Promise<Build[]> {
  const args = [...selectionOf(params, SELECTS), 'repoquery', `--queryformat=${BUILD_FORMAT}\\n`, ...names];
  return parseBuilds(await askDnf(args, context)).filter(({ architecture }) => architecture !== 'src');
}
