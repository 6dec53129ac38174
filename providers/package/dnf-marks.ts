// Which packages dnf counts as mere dependencies.
import { Failure, type Host, type ReadContext } from '../../src/sdk/index.ts';
import { keyOfBuild, readRpmDatabase, stampOf } from './rpm.ts';

/** Where dnf 4 and dnf 5 keep the reason for each package. */
const HISTORIES = ['/var/lib/dnf', '/usr/lib/sysimage/libdnf5'];
/** Marks are the host's own, so no repository or subscription service may hold them up. */
export const LOCAL_DNF = ['dnf', '--quiet', '--noplugins', '--setopt=reposdir=/dev/null'];

function query(host: Host): Set<string> {
  const argv = [...LOCAL_DNF, 'repoquery', '--installed', '--queryformat=%{name} %{arch} %{reason}\\n'];
  const { status, stdout, stderr } = host.querySync(argv);
  if (status !== 0) throw new Failure('dnf cannot say which packages are dependencies', { output: stderr });
  const rows = [...stdout.matchAll(/^(\S+) (\S+) (?:weak.)?dependency$/gim)];
  return new Set(rows.map(([, name = '', architecture = '']) => keyOfBuild({ name, architecture })));
}

/** Their keys. dnf is asked once, and again only if its history has changed. */
export function dependencies(context: ReadContext): ReadonlySet<string> {
  const { catalog, host } = context;
  const stamp = (): string => HISTORIES.map((directory) => stampOf(directory, host)).join('');
  return host.cached('dnf marks', () => {
    if (stamp() === '' || !host.which('dnf')) return new Set<string>();
    const database = readRpmDatabase(context);
    const known = catalog.once<{ last?: { database: object; stamp: string; keys: Set<string> } }>(
      'dnf marks',
      () => ({}),
    );
    // The question itself may write to the history, so the stamp is taken after it.
    if (known.last?.database !== database || known.last.stamp !== stamp())
      known.last = { database, keys: query(host), stamp: stamp() };
    return known.last.keys;
  });
}
