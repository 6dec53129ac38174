// Setting ACLs as one change, and taking that back.
import { type Change, groupName, type Host, leftAlone, ownerName, run, type Undo } from '../../src/sdk/index.ts';
import { modeOf, parseAcl } from './acl.ts';
import { readAcls, type Step, writeAcls } from './tools.ts';

export function withNames(entries: string[], host: Host): string[] {
  const nameFor = (tag: string, id: string): string =>
    `${tag}:${(tag === 'user' ? ownerName : groupName)(Number(id), host)}`;
  return entries.map((entry) => entry.replace(/(user|group):(\d+)/, (_, tag: string, id: string) => nameFor(tag, id)));
}

/** It shows the entries that differ for the first path, and counts the others. */
export function changeFor(steps: Step[], top: string, host: Host): Change[] {
  const [first] = steps;
  if (!first) return [];
  const only = (these: string, others: string): string =>
    withNames(
      these.split(',').filter((each) => !others.split(',').includes(each)),
      host,
    ).join(', ') || 'none';
  const effects = steps.flatMap(({ path, from, to }) => {
    const mode = modeOf(parseAcl(to));
    if (mode === modeOf(parseAcl(from))) return [];
    return { kind: 'attributes' as const, path, mode: ((host.files.entry(path)?.mode ?? 0) & 0o7000) | mode };
  });
  const undo = { type: 'Posix_acl', record: { top, steps }, evenIfFailed: true };
  return [
    {
      what: 'permission',
      path: first.path === top ? undefined : first.path,
      from: only(first.from, first.to),
      to: only(first.to, first.from),
      properties: steps.length > 1 ? { paths: String(steps.length) } : undefined,
      actions: [{ ...run(writeAcls(steps), effects), writesIn: [top], undo }],
    },
  ];
}

export const undo: Undo = {
  placeOf: (record) => (record as { top: string }).top,
  async *takeBack(record, _circumstances, { host }) {
    const { top, steps } = record as { top: string; steps: Step[] };
    const isTree = steps.some(({ path }) => path !== top);
    const now = await readAcls(top, isTree, host);
    const back = steps.filter(({ path, to }) => now.get(path) === to);
    yield* changeFor(
      back.map(({ path, from, to }) => ({ path, from: to, to: from })),
      top,
      host,
    );
    const [later, ...others] = steps.filter(({ path, from, to }) => ![from, to, undefined].includes(now.get(path)));
    const more = others.length > 0 ? `, as have those of ${others.length} more` : '';
    if (later) throw leftAlone(later.path, `its ACL has changed since${more}`);
  },
};
