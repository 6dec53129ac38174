// The policy's files: the default labels of paths, and the names of ranges.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { getOrCompute } from '../../common/collections.ts';
import { Failure, Missing } from '../../common/problem.ts';
import { querySync } from '../commands/query.ts';
import type { EntryKind } from '../files/system-calls.ts';
import { CONFIG, canonical, hasRanges } from './kernel.ts';
import { partsOfLabel, withParts } from './label.ts';

const KINDS = { file: 'file', directory: 'dir', link: 'lnk_file' } as const;

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export class Policy {
  private readonly directory =
    `/etc/selinux/${/^\s*SELINUXTYPE=(\S+)/m.exec(readFileSync(CONFIG, 'utf8'))?.[1] ?? 'targeted'}`;
  private readonly stamp = this.stampOfContexts();
  private readonly ranges = this.readRangeNames();
  private readonly defaults = new Map<EntryKind, Map<string, string | undefined>>();
  private readonly spellings = new Map<string, string>();

  /** Whether a command has changed the policy: semanage, a package, or useradd for a home in a new place. */
  get isOutdated(): boolean {
    return this.stampOfContexts() !== this.stamp;
  }

  /** Undefined where the policy leaves the label to the kernel, as it does in /tmp. `along` lists the paths to ask about. */
  defaultFor(
    path: string,
    kind: EntryKind,
    along: (wanted: (other: string) => boolean) => string[],
  ): string | undefined {
    if (kind === 'special') return undefined;
    const known = getOrCompute(this.defaults, kind, () => new Map<string, string | undefined>());
    if (!known.has(path)) {
      const paths = along((other) => !known.has(other));
      const { stdout, stderr } = querySync(['matchpathcon', '-n', '-N', '-m', KINDS[kind], '--', ...paths]);
      const labels = stdout.split('\n').slice(0, -1);
      if (labels.length !== paths.length)
        throw new Failure(`cannot find the default SELinux label of ${path}`, { output: stderr });
      for (const [index, each] of paths.entries()) known.set(each, labels[index]);
    }
    const label = known.get(path) ?? '';
    return label.includes(':') ? this.spell(label) : undefined;
  }

  /** A label as the kernel would show it. An unknown one is `Missing`, since a step that a dry run skips may add it. */
  spell(label: string): string {
    return getOrCompute(this.spellings, label, () => {
      const spelt = canonical(this.untranslated(label));
      if (spelt === undefined) throw new Missing(`the SELinux policy has no label ${label}`);
      return spelt;
    });
  }

  /** While mcstrans runs, tools show a range by its name, such as SystemLow, which may be empty. */
  untranslated(label: string): string {
    const { range = '' } = partsOfLabel(label);
    const raw =
      this.ranges.get(range) ??
      range
        .split('-')
        .map((level) => this.ranges.get(level) ?? level)
        .join('-');
    return withParts(label, { range: raw });
  }

  /** The SELinux user of an account: by its own name, else by the first of its groups that is listed. */
  userFor(login: string, groups: () => string[]): string | undefined {
    const text = unlessMissing(() => readFileSync(`${this.directory}/seusers`, 'utf8')) ?? '';
    const rows = [...text.matchAll(/^([^#:\s][^:\n]*):([^:\s]+)/gm)];
    const find = (fits: (name: string) => boolean): string | undefined => rows.find(([, name = '']) => fits(name))?.[2];
    return (
      find((name) => name === login) ??
      find((name) => name.startsWith('%') && groups().includes(name.slice(1))) ??
      find((name) => name === '__default__')
    );
  }

  private readRangeNames(): Map<string, string> {
    const text = (hasRanges() && unlessMissing(() => readFileSync(`${this.directory}/setrans.conf`, 'utf8'))) || '';
    return new Map([...text.matchAll(/^(s\d[\w:.,-]*)=(.*)$/gm)].map(([, raw = '', name = '']) => [name.trim(), raw]));
  }

  private stampOfContexts(): string {
    const contexts = `${this.directory}/contexts/files`;
    return String(unlessMissing(() => readdirSync(contexts).map((name) => statSync(`${contexts}/${name}`).ctimeMs)));
  }
}
