import type { Setting } from '../sshd/config.ts';

/** One thing that stands between a key and an account. */
export interface Obstacle {
  reason: string;
  hint?: string;
  /** The key's own options ask for it. */
  isDeclared?: boolean;
  /** The two kinds of a file's obstacles that are told apart: sshd does not read it, or its owners and modes are wrong. */
  cause?: 'unread' | 'permissions';
  /** What it is a property of. All keys in a file, or of an account, share its obstacles. */
  about: 'key' | 'copy' | 'file' | 'account';
  /**
   * - `refused`: sshd refuses the key on every connection.
   * - `barred`: it does so because the account is meant to be closed to keys, whichever they are.
   * - `overridden`: it lets the key in, but always by another line, with other options.
   * - `doubtful`: one of these may happen, depending on the connection or on what we cannot see.
   */
  effect: 'refused' | 'barred' | 'overridden' | 'doubtful';
}

/** A refusal if each of a setting's values gives a reason for one, and a doubt if only some do. */
export function refusalUnder(
  variants: readonly (Setting | undefined)[],
  about: Obstacle['about'],
  reasonUnder: (setting: Setting | undefined) => string | undefined,
): Obstacle[] {
  const reasons = variants.map(reasonUnder);
  const reason = reasons.find(Boolean);
  if (!reason) return [];
  if (reasons.every(Boolean)) return [{ reason, about, effect: 'refused' }];
  return [{ reason: `for some connections, ${reason}`, about, effect: 'doubtful' }];
}

export function originOf(setting: Setting | undefined): string {
  return setting?.origin ?? "sshd's default";
}
