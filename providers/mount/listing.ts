import { tidyPath } from '../../src/common/paths.ts';
import { Failure } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import type { Resource, Steps } from '../../src/provider/contract.ts';
import { rewrite } from '../shared/text-file.ts';
import { type FstabEntry, type FstabLine, formatEntry, parseFstab, sameEntry, withEntry } from './fstab.ts';
import { withoutPasswords } from './options.ts';
import { normalSource } from './same-filesystem.ts';
import type { Params } from './schema.ts';
import { oweReload } from './systemd.ts';

export const FSTAB = '/etc/fstab';

export function isSwap({ name, params }: Pick<Resource<Params>, 'name' | 'params'>): boolean {
  return params.fstype === 'swap' || name === 'swap' || name === 'none';
}

export function readFstab(path: string, host: Host): FstabLine[] {
  return host.cached(`fstab ${path}`, () => parseFstab(host.files.readText(path) ?? ''));
}

/** One Mount's lines in its table. */
export class Listing {
  /** The entry as it stands: of duplicates, the one that fits or else the first, which mount(8) would use. */
  readonly current: FstabEntry | undefined;
  private readonly file: string;

  constructor(
    private readonly resource: Resource<Params>,
    private readonly path: string,
    private readonly host: Host,
  ) {
    this.file = resource.params.target ?? FSTAB;
    this.current = this.lines()[0]?.entry;
  }

  /** What the catalog leaves out stays as it is. */
  wanted(from: FstabEntry | undefined = this.current): FstabEntry {
    const { name, params } = this.resource;
    const swap = isSwap(this.resource);
    const keepsSource =
      from && (params.device === undefined || normalSource(params.device) === normalSource(from.source));
    const source = keepsSource ? from.source : (params.device ?? (swap ? name : undefined));
    if (source === undefined) throw new Failure(`it needs a 'device', since ${this.file} has no line for ${name}`);
    return {
      source,
      target: from?.target ?? (swap && name !== 'swap' ? 'none' : name),
      type: params.fstype ?? from?.type ?? (swap ? 'swap' : 'auto'),
      options: params.options ?? from?.options ?? 'defaults',
      dump: params.dump ?? from?.dump ?? 0,
      pass: params.pass ?? from?.pass ?? 0,
    };
  }

  /** Leaves exactly one line, `wanted`, or none. */
  *converge(wanted: FstabEntry | undefined): Steps {
    const { file, host } = this;
    const lines = this.lines();
    const [first] = lines;
    if (wanted ? lines.length === 1 && first?.entry && sameEntry(first.entry, wanted) : !first) return;
    const table = readFstab(file, host);
    const text = withEntry(table, lines, wanted);
    const actions = [...(file === FSTAB ? oweReload(host) : []), rewrite(file, text, host)];
    const shown = (entry: FstabEntry | undefined): string =>
      entry ? withoutPasswords(formatEntry(entry).replaceAll('\t', ' ')) : 'absent';
    const detail = lines.length > 1 ? `in place of ${lines.length} lines` : undefined;
    const showDiff = [text, ...lines.map((line) => line.text)].every((each) => withoutPasswords(each) === each);
    yield { what: 'fstab', from: shown(first?.entry), to: shown(wanted), detail, actions, showDiff };
  }

  private lines(): FstabLine[] {
    const { name, params } = this.resource;
    const isOurs = ({ source, target, type }: FstabEntry): boolean => {
      if (!isSwap(this.resource)) return type !== 'swap' && [name, this.path].includes(tidyPath(target));
      return type === 'swap' && normalSource(source) === normalSource(params.device ?? name);
    };
    const lines = readFstab(this.file, this.host).filter(({ entry }) => entry && isOurs(entry));
    const fitting = lines.find(({ entry }) => entry && sameEntry(entry, this.wanted(entry)));
    return fitting ? [fitting, ...lines.filter((line) => line !== fitting)] : lines;
  }
}
