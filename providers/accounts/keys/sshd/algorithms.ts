// PubkeyAcceptedAlgorithms: which types of key may sign.
import { matchesList, matchesPattern } from './match.ts';
import { isAtLeast, type SshdVersion } from './version.ts';

/** A key of any other type signs with the algorithm of its own name. */
const ALGORITHMS = new Map([
  ['ssh-rsa', ['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa']],
  [
    'sk-ecdsa-sha2-nistp256@openssh.com',
    ['sk-ecdsa-sha2-nistp256@openssh.com', 'webauthn-sk-ecdsa-sha2-nistp256@openssh.com'],
  ],
]);

function isOnByDefault(algorithm: string, version: () => SshdVersion | undefined): boolean {
  if (algorithm === 'ssh-rsa') return isAtLeast(version(), 8, 8) === false;
  return algorithm !== 'ssh-dss' && !algorithm.startsWith('webauthn-');
}

/** `list` replaces sshd's default, or with a leading `+`, `^` or `-` adds to it or takes from it. */
export function acceptsKeyType(
  type: string,
  list: string | undefined,
  version: () => SshdVersion | undefined,
): boolean {
  const [, sign = '+', patterns = ''] = list === undefined ? [] : (/^([-+^]?)(.*)$/s.exec(list) ?? []);
  return (ALGORITHMS.get(type) ?? [type]).some((algorithm) => {
    if (sign === '-') return isOnByDefault(algorithm, version) && !matchesList([algorithm], patterns);
    if (sign !== '' && isOnByDefault(algorithm, version)) return true;
    return patterns.split(',').some((pattern) => matchesPattern(algorithm, pattern));
  });
}
