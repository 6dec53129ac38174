// A mount that the kernel's table neither proves nor disproves. Doubt never unmounts, and is no success either.
import {
  Failure,
  type FstabEntry,
  type Host,
  type LiveMount,
  locallyResolved,
  nameOf,
  redactSource,
  type Unreported,
} from '../../src/sdk/index.ts';
import { isBind, splitOptions, valueIn } from '../shared/mounts/options.ts';
import { familyOf, isNfs } from '../shared/mounts/types.ts';
import { normalSource } from './devices.ts';
import { describeMount } from './live.ts';
import { compareFilesystem } from './same-filesystem.ts';

/** True if it is shown to be the wanted source, or else the other source that it seems to be, if there is a sign of one. */
type Evidence = true | string | undefined;

function formOf(source: string): 'device' | 'path' | 'remote' | 'word' {
  if (source.startsWith('/')) return source.startsWith('/dev/') ? 'device' : 'path';
  return source.includes(':') ? 'remote' : 'word';
}

/** A FUSE daemon is named by the type, as in `fuse.sshfs`, or by the source, as in `sshfs#host:`. */
function daemonOf({ type, source }: Pick<FstabEntry, 'type' | 'source'>): {
  program: string | undefined;
  source: string;
} {
  const [, program, rest = source] = (type === 'fuse' && /^([^#]+)#(.*)/s.exec(source)) || [];
  return { program: program ?? /^fuse\.(.+)/.exec(type)?.[1], source: rest };
}

function evidenceOn(wanted: FstabEntry, live: LiveMount, host: Host): Evidence {
  if (isBind(wanted) || familyOf(wanted.type) !== familyOf(live.type)) return undefined;
  // Another mount may have lent an NFS filesystem its own name for the server.
  if (isNfs(live.type)) return host.mounts.siblingsOf(live).length > 0 ? undefined : live.source;
  if (familyOf(live.type) !== 'fuse') return undefined;

  const { program, source } = daemonOf(wanted);
  const spelling = (name: string): string =>
    formOf(name) === 'path' ? locallyResolved(normalSource(name), host) : normalSource(name);
  const isWanted = (name: string): boolean => spelling(name) === spelling(source);
  const isPoint = (word: string): boolean => [live.target, wanted.target].includes(normalSource(word));
  // Any other user could start a process with such a command line.
  const commands = host
    .processes()
    .flatMap(({ uid, argv }) =>
      uid === 0 && nameOf(argv[0] ?? '') === program && argv.some(isPoint) ? [argv.slice(1)] : [],
    );
  if (commands.some((words) => words.some(isWanted))) return true;
  const given = commands
    .flatMap((words) => words[words.findIndex(isPoint) - 1] ?? [])
    .find((word) => formOf(word) === formOf(source));
  if (given !== undefined) return given;

  const shown = daemonOf(live).source;
  if (isWanted(shown) || live.source === valueIn(splitOptions(wanted.options), 'fsname')) return true;
  return formOf(shown) === formOf(source) && /path|remote/.test(formOf(shown)) ? shown : undefined;
}

const keyFor = ({ target }: LiveMount): string => `source shown on ${target}`;
const pairOf = ({ source }: FstabEntry, shown: string): string => [source, shown].map(redactSource).join(' as ');

/** For a mount that was just made. A helper may pass another source on, which is then no sign of a wrong one. */
export function rememberShownSource(wanted: FstabEntry, live: LiveMount, host: Host): Unreported[] {
  const evidence = compareFilesystem(wanted, live, host) === undefined && evidenceOn(wanted, live, host);
  return typeof evidence === 'string'
    ? [{ unreported: [{ kind: 'remember', key: keyFor(live), value: pairOf(wanted, evidence) }] }]
    : [];
}

/** Throws unless something vouches for the live mount. Its line does, while there is no sign of another source. */
export function requireVouchedFor(wanted: FstabEntry, hasLine: boolean, live: LiveMount, host: Host): void {
  if (hasLine && !['fuse', 'nfs'].includes(familyOf(live.type))) return;
  if (compareFilesystem(wanted, live, host) !== undefined) return;
  const evidence = evidenceOn(wanted, live, host);
  if (evidence === true) return;
  if (evidence === undefined ? hasLine : host.recall(keyFor(live)) === pairOf(wanted, evidence)) return;
  const source = redactSource(wanted.source);
  if (evidence !== undefined) {
    throw new Failure(`${redactSource(evidence)} is mounted on ${live.target}, not ${source}`, {
      hint: 'unmount it and run again',
    });
  }
  throw new Failure(`cannot tell whether ${describeMount(live, host)}, which is mounted there, is ${source}`, {
    hint: "unmount it and run again; or, if it is, run once with 'ensure: present' to give it its line",
  });
}
