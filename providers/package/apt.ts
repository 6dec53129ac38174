// The commands that change packages. None can ask a question, and each waits for the dpkg lock.
import { type Command, Failure, type Host, Missing } from '../../src/sdk/index.ts';
import type { Params } from './schema.ts';
import { compareVersions, satisfies } from './version.ts';

const LOCK_SECONDS = 300;
const SILENT = {
  DEBIAN_FRONTEND: 'noninteractive',
  APT_LISTCHANGES_FRONTEND: 'none',
  APT_LISTBUGS_FRONTEND: 'none',
  NEEDRESTART_MODE: 'l',
};
/** Without Pattern-Only, apt reads a name that it does not know as a regular expression. */
const BY_NAME = ['-o', 'APT::Cmd::Pattern-Only=true'];

export type Operation = 'install' | 'remove' | 'purge';

export function tool(argv: string[], input?: string): Command {
  const retry = {
    tries: LOCK_SECONDS / 2,
    pauseSeconds: 2,
    onlyIfOutput: /Could not get lock|locked by another process|lock was locked/,
  };
  return { argv, input, env: SILENT, timeoutSeconds: 3600, retry, mustFinish: true };
}

/** apt does nothing until this has run. Status 1 is a package that cannot be configured, which apt then names. */
export function finishingInterrupted(params: Params): Command {
  return { ...tool(['dpkg', conffileOption(params), '--configure', '--pending']), accept: [0, 1] };
}

function conffileOption({ configfiles }: Params): string {
  return configfiles === 'replace' ? '--force-confnew' : '--force-confold';
}

/** All of the command but the packages. Packages with the same one can share it. */
export function commandFor(operation: Operation, params: Params): string[] {
  const extra = ((operation === 'install' ? params.install_options : params.uninstall_options) ?? []).flat();
  const conffiles = conffileOption(params);
  if (params.provider === 'dpkg') return ['dpkg', conffiles, ...extra, `--${operation}`];
  const allowed = ['--allow-change-held-packages', ...(operation === 'install' ? ['--allow-downgrades'] : [])];
  return ['apt-get', '-q', '-y', ...BY_NAME, '-o', `DPkg::Options::=${conffiles}`, ...allowed, ...extra, operation];
}

/** The version that apt would install for each name; absent for names that are virtual or unknown. */
export async function candidates(names: string[], host: Host): Promise<Map<string, string>> {
  const { status, stdout, stderr } = await host.query({ argv: ['apt-cache', ...BY_NAME, 'policy', '--', ...names] });
  if (status !== 0) throw new Failure('apt-cache policy failed', { output: stderr });
  const found = [...stdout.matchAll(/^(\S+):\n.*\n\s+Candidate: ([^(\s]\S*)/gm)];
  return new Map(found.map(([, name = '', version = '']) => [name, version]));
}

export async function versionInside(file: string, host: Host): Promise<string> {
  const real = host.files.resolve(file);
  if (!host.files.entry(real)) throw new Missing(`the source ${file} does not exist`);
  const { status, stdout, stderr } = await host.query({
    argv: ['dpkg-deb', '--field', real, 'Version'],
    needs: [real],
  });
  if (status !== 0) throw new Failure(`${file} is not a Debian package`, { output: stderr });
  return stdout.trim();
}

export async function newestWithin(name: string, spec: string, host: Host): Promise<string> {
  const { status, stdout, stderr } = await host.query({ argv: ['apt-cache', ...BY_NAME, 'madison', '--', name] });
  if (status !== 0) throw new Failure('apt-cache madison failed', { output: stderr });
  const offered = [...stdout.matchAll(/\| *(\S+) *\|.* Packages$/gm)].map(([, version = '']) => version);
  const newest = offered
    .filter((version) => satisfies(version, spec))
    .sort(compareVersions)
    .at(-1);
  if (newest === undefined) throw new Missing(`apt has no version of ${name} that fits ${spec}`);
  return newest;
}
