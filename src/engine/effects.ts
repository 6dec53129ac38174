// What a change amounts to, told from what it says, so that every type is counted alike.
import type { ChangeEvent, Effect, Totals } from '../report/events.ts';
import type { Change, Logins, Resource } from '../sdk/contract.ts';

const GONE = /^(absent|purged|config-files)$/;
const ENTRY_KIND = /^(absent|file|directory|special|link)\b/;
const ENTRY_ASPECT = /^(content|target|owner|group|mode|label|sel(user|role|type|range))$/;
const GRANTS_ACCESS = /\/(sudoers|authorized_keys)/;
const SETUID = /^[4-7]\d{3}$/;
const TOTALS = {
  create: ['created', 'wouldCreate'],
  modify: ['modified', 'wouldModify'],
  remove: ['removed', 'wouldRemove'],
} as const;

export function effectOf({ what, from, to, detail = '', path, isEntry }: Change, resource: Resource): Effect {
  if (what === 'purge' || (path !== undefined && /^remove\b/.test(detail))) return 'remove';
  if (what === 'ensure') {
    // A Ruby type may word the change itself.
    if (GONE.test(to ?? '') || /^(removed|deleted|destroyed)\b/.test(detail)) return 'remove';
    return GONE.test(from ?? '') || /^(created|defined)\b/.test(detail) ? 'create' : 'modify';
  }
  // A property comes and goes, and what has it stays.
  const isProperty = resource.viaRuby !== undefined || Object.hasOwn(resource.provider?.parameters ?? {}, what);
  if (isProperty && !isEntry) return 'modify';
  return to === 'absent' ? 'remove' : from === 'absent' ? 'create' : 'modify';
}

/** Whether it is to one of many plain files, and has no say in who has access. */
export function isFoldable({ what, path, to = '', properties, actions }: Change, logins: Logins | undefined): boolean {
  if (!path?.startsWith('/') || !(what === 'ensure' ? ENTRY_KIND.test(to) : ENTRY_ASPECT.test(what))) return false;
  if (SETUID.test(what === 'mode' ? to : (properties?.mode ?? ''))) return false;
  if (GRANTS_ACCESS.test(path) || logins?.mayDecide(path)) return false;
  return !actions.some((action) => 'access' in action && action.access);
}

/** Counts each thing once, though a file may get a new content, owner and mode. Such changes follow one another. */
export class EffectCounter {
  private readonly latest = new Map<Resource, Pick<ChangeEvent, 'path' | 'effect' | 'noop'>>();

  constructor(private readonly totals: Totals) {}

  add(resource: Resource, { path, effect, noop }: ChangeEvent): void {
    const latest = this.latest.get(resource);
    const before = latest && latest.path === path && latest.noop === noop ? latest.effect : undefined;
    if (before && effect === 'modify') return;
    if (before === 'modify') this.totals[TOTALS.modify[noop ? 1 : 0]]--;
    this.totals[TOTALS[effect][noop ? 1 : 0]]++;
    this.latest.set(resource, { path, effect, noop });
  }
}
