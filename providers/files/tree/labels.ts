// The SELinux label that a managed entry is to have.
import {
  type Catalog,
  type Entry,
  type EntryKind,
  type Host,
  isUnlabelled,
  LABEL_PARTS,
  type LabelParts,
  type PlanContext,
  parentOf,
  partsOfLabel,
  unique,
  withParts,
} from '../../../src/sdk/index.ts';
import { leftAlone } from '../../shared/left-alone.ts';
import type { Params } from './schema.ts';

/** For where neither the entry, the policy nor its directory has a label to start from. */
const BLANK = 'system_u:object_r:unlabeled_t:s0';

export interface LabelRule {
  declared: LabelParts;
  /** Which entries get the policy's default for the parts that are not declared. */
  defaults: 'all' | 'new' | 'none';
}

type LabelParams = Pick<Params, 'seluser' | 'selrole' | 'seltype' | 'selrange' | 'selinux_ignore_defaults'>;

const declaresAny = (parts: LabelParts): boolean => Object.values(parts).some(Boolean);

function defaultsOf({ selinux_ignore_defaults: ignores }: LabelParams, catalog: Catalog): LabelRule['defaults'] {
  return ignores ? 'none' : ignores === false || catalog.fromPuppet ? 'all' : 'new';
}

/** Whether a resource with these parameters would put back a type that something else has changed. */
export function setsLabelType(params: LabelParams, catalog: Catalog): boolean {
  return Boolean(params.seltype) || defaultsOf(params, catalog) === 'all';
}

/** Undefined without SELinux. */
export function labelRuleOf(path: string, params: LabelParams, context: PlanContext): LabelRule | undefined {
  const { host, catalog } = context;
  const { labels } = host;
  if (!labels.isEnabled) return undefined;
  catalog.once(labelRuleOf, () => {
    const entries = catalog.paths.all.filter(({ kind, absent }) => kind === 'owns' && !absent);
    labels.expect(unique(entries.map((claim) => claim.path)));
    return true;
  });
  const declared = { user: params.seluser, role: params.selrole, type: params.seltype, range: params.selrange };
  if (declaresAny(declared) && !labels.areKeptAt(path)) {
    const hint = "leave the label out; the mount option 'context=' gives one to a whole filesystem";
    leftAlone(context, `its SELinux label is not set, because the filesystem of ${path} keeps none`, hint);
  }
  return { declared, defaults: defaultsOf(params, catalog) };
}

/** As an action's `label`: undefined if there is nothing to change or to say. */
export function labelFor(
  path: string,
  kind: EntryKind,
  entry: Entry | undefined,
  rule: LabelRule,
  { labels }: Host,
): string | null | undefined {
  if (!labels.areKeptAt(path)) return undefined;
  const { declared, defaults } = rule;
  const current = entry && labels.of(path);
  if (entry && current === undefined && !declaresAny(declared)) return undefined;
  const takesDefault = defaults === 'all' || (defaults === 'new' && (current === undefined || isUnlabelled(current)));
  if (!entry && !declaresAny(declared)) return takesDefault ? undefined : null;
  const base =
    (takesDefault ? labels.defaultFor(path, kind) : undefined) ?? current ?? labels.of(parentOf(path)) ?? BLANK;
  const wanted = base === current && !declaresAny(declared) ? base : labels.spell(withParts(base, declared));
  return wanted === current ? undefined : wanted;
}

/** One for each part that differs, named after its parameter. */
export function labelDifferences(
  path: string,
  wanted: string,
  host: Host,
): { what: string; from: string; to: string }[] {
  const [from, to] = [partsOfLabel(host.labels.of(path) ?? ''), partsOfLabel(wanted)];
  return LABEL_PARTS.flatMap((part) =>
    from[part] === to[part] ? [] : { what: `sel${part}`, from: from[part] || 'unknown', to: to[part] ?? '' },
  );
}
