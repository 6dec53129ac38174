// Fails the declared keys that sshd will not accept. Any resource may change a verdict, so this is the type's last step.
import {
  errorCode,
  Failure,
  isBeneath,
  normalizePath,
  type PlanContext,
  type SyncPlan,
  type WarningKind,
  warnOnce,
} from '../../../../src/sdk/index.ts';
import { accountsOpenedBy, placedLineOf } from '../declared/intended.ts';
import { type DeclaredKey, declaredKeys } from '../declared/keys.ts';
import type { KeyFile } from '../sshd/key-file.ts';
import { hasSshdConfig } from '../sshd/settings.ts';
import { isRefused, obstaclesTo } from './index.ts';
import type { Obstacle } from './obstacle.ts';

/** With `excuse`, the key is as declared in spite of it. */
type Finding = Obstacle & { excuse?: WarningKind };

function excuseFor(
  { effect, about, cause, isDeclared }: Obstacle,
  declared: DeclaredKey,
  { path, account }: KeyFile,
  context: PlanContext,
): WarningKind | undefined {
  if (!hasSshdConfig(context)) return 'undeclared';
  // A manifest may mean the line for another program, such as Dropbear.
  const isForOthers = declared.target !== undefined && !isBeneath(path, normalizePath(`${account.home}/.ssh`));
  if (cause === 'unread' && isForOthers && context.catalog.fromPuppet) return 'undeclared';
  // A key with no options has no restriction for another copy to get round.
  if (about === 'copy') return effect === 'doubtful' && declared.options === '' ? 'undeclared' : undefined;
  return effect === 'doubtful' || isDeclared ? 'access closed' : undefined;
}

/** A key for several accounts is judged by one that it opens, if there is one. */
export function verdictOn(declared: DeclaredKey, context: PlanContext): Finding[] {
  return context.host.cached(declared, (): Finding[] => {
    try {
      const placed = placedLineOf(declared, context);
      if (!placed) return [];
      const verdicts = accountsOpenedBy(declared, placed.file.account, context).map((account) =>
        obstaclesTo(placed, account, context),
      );
      const obstacles = verdicts.find((each) => !isRefused(each)) ?? verdicts[0] ?? [];
      const isClosed = obstacles.some(({ effect }) => effect === 'barred');
      return obstacles.map((each) => ({
        ...each,
        excuse: isClosed ? 'access closed' : excuseFor(each, declared, placed.file, context),
      }));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      // A user may put a key in a target without the right to read sshd's config.
      const excuse = errorCode(error) === 'EACCES' && !context.host.agent.isRoot() ? 'undeclared' : undefined;
      return [{ reason: error.message, hint: error.details.hint, about: 'file', effect: 'doubtful', excuse }];
    }
  });
}

/** Other copies of the key are left out until the purges, which may remove them, are over. */
export function reportVerdict(declared: DeclaredKey, context: PlanContext, purgesAreOver: boolean): void {
  const { resource } = declared;
  const own = context.onBehalfOf(resource);
  for (const { reason, hint, about, excuse } of verdictOn(declared, context)) {
    if (about === 'copy' && !purgesAreOver) continue;
    const kind = context.willApply(resource) ? excuse : 'foreseen';
    const subject = about === 'key' || about === 'copy' ? resource.ref : undefined;
    if (kind) warnOnce(kind, reason, own, { hint, subject });
    else own.notDone(reason, hint);
  }
}

/** A purge that is held back calls this first, so that the reason for a key's refusal is printed above it. */
export function reportApplied(keys: DeclaredKey[], context: PlanContext, purgesAreOver: boolean): void {
  for (const declared of keys)
    if (declared.present && context.outcomeOf(declared.resource) === 'applied')
      reportVerdict(declared, context, purgesAreOver);
}

export function* reportVerdicts(context: PlanContext): SyncPlan {
  reportApplied(declaredKeys(context.catalog).all, context, true);
}
