// Warns of declared keys that sshd will not accept. Any resource may change a verdict, so this is the type's last step.
import { Failure, type PlanContext, type SyncPlan } from '../../../../src/sdk/index.ts';
import { accountsOpenedBy, placedLineOf } from '../declared/intended.ts';
import { type DeclaredKey, declaredKeys } from '../declared/keys.ts';
import { isRefused, obstaclesTo } from './index.ts';
import type { Obstacle } from './obstacle.ts';

/** A key for several accounts is judged by one that it opens, if there is one. */
function verdictOn(declared: DeclaredKey, context: PlanContext): Obstacle[] {
  return context.host.cached(declared, () => {
    try {
      const placed = placedLineOf(declared, context);
      if (!placed) return [];
      const verdicts = accountsOpenedBy(declared, placed.file.account, context).map((account) =>
        obstaclesTo(placed, account, context),
      );
      return verdicts.find((obstacles) => !isRefused(obstacles)) ?? verdicts[0] ?? [];
    } catch (error) {
      // With a target, the key itself does not need sshd's config.
      if (error instanceof Failure) return [{ reason: error.message, about: 'file', effect: 'doubtful' }];
      throw error;
    }
  });
}

/** Other copies of the key are left out until the purges, which may remove them, are over. */
export function reportVerdict(declared: DeclaredKey, context: PlanContext, purgesAreOver: boolean): void {
  const { resource } = declared;
  for (const { reason, about } of verdictOn(declared, context)) {
    if (about === 'copy' && !purgesAreOver) continue;
    const subject = about === 'key' || about === 'copy' ? `${resource.ref} ` : '';
    const hint = about === 'copy' ? "remove that line, or have 'purge_ssh_keys' do so" : undefined;
    context.catalog.once(`warned ${subject}${reason}`, () =>
      context.onBehalfOf(resource).warn('unsorted', reason, hint),
    );
  }
}

function appliedKeys(context: PlanContext): DeclaredKey[] {
  return declaredKeys(context.catalog).all.filter(({ resource }) => context.outcomeOf(resource) === 'applied');
}

/** Reports the verdicts early, so that the reason for a key's refusal is printed before the purge that it holds back. */
export function reportBeforePurges(context: PlanContext): void {
  context.catalog.once('verdicts reported before the purges', () => {
    for (const declared of appliedKeys(context)) if (declared.present) reportVerdict(declared, context, false);
  });
}

export function* reportVerdicts(context: PlanContext): SyncPlan {
  for (const declared of appliedKeys(context)) if (declared.present) reportVerdict(declared, context, true);
}
