// One check, and one write of each file, for any number of settings.
import {
  awaited,
  type Change,
  type Host,
  Missing,
  type PlanContext,
  type Resource,
  rewrite,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { DEFAULT_CONFIG } from '../keys/sshd/daemons.ts';
import { Refusal, requireAccepted } from './check.ts';
import { commentOf, edited, type Line, parseLines, Scopes, textOf, valuesOf } from './lines.ts';
import type { Params } from './schema.ts';
import { type Wanted, wantedBy } from './wanted.ts';
import { holdOn } from './way-in.ts';

export function linesAt(path: string, host: Host): Scopes {
  return host.cached(`sshd lines ${path}`, () => Scopes.of(parseLines(host.files.readText(path) ?? '')));
}

function describeEdit(wanted: Wanted, before: Line[], after: Line[], isSecret: boolean): Omit<Change, 'actions'> {
  const what = wanted.subsystem ? 'command' : 'value';
  const [from, to] = [before, after].map((lines) => valuesOf(wanted, lines).join(', '));
  if (from === to && wanted.comment !== undefined)
    return {
      what: 'comment',
      from: isSecret ? undefined : commentOf(wanted, before) || 'absent',
      to: wanted.comment || 'absent',
    };
  if (from && to) return isSecret ? { what, detail: 'new value' } : { what, from, to };
  const properties = { [what]: isSecret ? undefined : from || to, condition: wanted.condition };
  return { what: 'ensure', from: from ? 'present' : 'absent', to: to ? 'present' : 'absent', properties };
}

export function* planEdits(resources: Resource<Params>[], context: PlanContext): SyncPlan {
  const { host } = context;
  const files = new Map<string, { scopes: Scopes; last: Change }>();
  const changes: Change[] = [];
  const hasSecret = resources.some(({ sensitive }) => sensitive.length > 0);
  for (const resource of resources) {
    const wanted = wantedBy(resource);
    const path = host.files.resolve(wanted.target);
    const before = (files.get(path)?.scopes ?? linesAt(path, host)).around(wanted);
    const lines = edited(wanted, before);
    if (lines === before) continue;
    const current = valuesOf(wanted, before);
    const hold = holdOn(wanted, current, context);
    // In a batch it is left for its own turn.
    if (hold && resources.length > 1) continue;
    if (hold) throw hold;
    // A file of our own would keep the package's out, or hide the vendor's.
    if (wanted.target === DEFAULT_CONFIG && !host.files.entry(path))
      throw new Missing(`${DEFAULT_CONFIG} does not exist`, { hint: "declare sshd's package, or give a 'target'" });
    const last = { ...describeEdit(wanted, before, lines, context.isSecret(path)), path, resource, actions: [] };
    changes.push(last);
    // The lines that are cached stay as the file has them.
    const scopes = files.get(path)?.scopes ?? Scopes.of(linesAt(path, host).all);
    scopes.replace(wanted, lines);
    files.set(path, { scopes, last });
  }
  if (changes.length === 0) return;
  const texts = new Map([...files].map(([path, { scopes }]) => [path, textOf(scopes.all)]));
  for (const [path, { scopes, last }] of files)
    Object.assign(last, { actions: [rewrite(path, textOf(scopes.all), host)], showDiff: !hasSecret });
  yield* awaited(() => requireAccepted(texts, hasSecret, context));
  yield changes;
}

/** The settings that sshd names fail in their own turns, and the others still go together. */
export function* planBatch(resources: Resource<Params>[], context: PlanContext): SyncPlan {
  try {
    yield* planEdits(resources, context);
  } catch (error) {
    const refused = error instanceof Refusal ? error.keywords : [];
    const rest = resources.filter((resource) => !refused.includes(wantedBy(resource).keyword));
    if (rest.length === resources.length) throw error;
    yield* planBatch(rest, context);
  }
}
