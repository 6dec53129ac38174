// A bare mount point shows no keys, but those on its filesystem work again as soon as that is mounted.
import {
  FSTAB,
  Missing,
  type PlanContext,
  type ReadContext,
  requireMounted,
  unmountedPointOf,
} from '../../../../src/sdk/index.ts';

/** Why the file at this path is not the real one, if fstab lists a filesystem for it that is not mounted. */
export function whyUnmounted(path: string, context: ReadContext): Missing | undefined {
  const point = unmountedPointOf(path, context);
  if (point === undefined) return undefined;
  return new Missing(`${point} is in ${FSTAB} but is not mounted, so the key files on it are out of reach`, {
    hint: `mount it, or take it out of ${FSTAB}`,
  });
}

export function requireKeyFileMounted(path: string, context: ReadContext): void {
  requireMounted(context.catalog.paths.resolve(path), context);
  const failure = whyUnmounted(path, context);
  if (failure) throw failure;
}

/** For taking keys away. What lies on the bare mount point is what sshd reads meanwhile, so the plan goes on. */
export function reportUnmounted(path: string, context: PlanContext, wayOut?: string): void {
  requireMounted(context.catalog.paths.resolve(path), context);
  const failure = whyUnmounted(path, context);
  if (failure) context.notDone(failure.message, wayOut ? `mount it, or ${wayOut}` : failure.details.hint);
}
