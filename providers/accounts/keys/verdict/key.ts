// What is wrong with a key line in itself, or under this host's rules for keys.

import { posix } from 'node:path';
import { type Account, errorCode, Failure, type Host, type ReadContext } from '../../../../src/sdk/index.ts';
import type { PublicKey } from '../../../shared/ssh/key-blob.ts';
import { faultInLine, type Line } from '../format/authorized-keys.ts';
import { isUtc, type KeyOptions, keyExpiryOf, parseKeyOptions, serviceNamesIn } from '../format/key-options.ts';
import { acceptsKeyType } from '../sshd/algorithms.ts';
import type { Setting } from '../sshd/config.ts';
import type { Keyword } from '../sshd/keywords.ts';
import { isRevoked, parseRevokedKeys, type RevokedKeys } from '../sshd/revoked-keys.ts';
import { choiceOf, variantsOf, withDaemonHome } from '../sshd/settings.ts';
import { isAtLeast, sshdVersion } from '../sshd/version.ts';
import { type Obstacle, originOf, refusalUnder } from './obstacle.ts';

export function keyObstacles(line: Line, account: Account, context: ReadContext): Obstacle[] {
  const { key } = line;
  const fault = faultInLine(line);
  if (fault || !key) return [{ reason: fault ?? '', about: 'key', effect: 'refused' }];
  const options = parseKeyOptions(line.options);
  if (options.values.size > 0 && keyExpiryOf(options) < Date.now()) {
    const reason = "sshd refuses this key: its 'expiry-time' has passed";
    return [{ reason, about: 'key', effect: 'refused', isDeclared: true }];
  }
  const refusal = beyondVersion(key, options, context) ?? refusalOfOptions(options, context.host);
  if (refusal) return [{ reason: `sshd refuses this key: ${refusal}`, about: 'key', effect: 'refused' }];

  const under = (keyword: Keyword, reasonUnder: (setting?: Setting) => string | false | undefined): Obstacle[] =>
    refusalUnder(variantsOf(account, keyword, context), 'key', (setting) => {
      const reason = reasonUnder(setting);
      return reason ? `sshd refuses this key: ${reason} (${keyword}, ${originOf(setting)})` : undefined;
    });
  const revoked = under('RevokedKeys', (setting) => setting && revocationOf(key, setting, context.host));
  // An authority's key signs certificates, which the rules below are not about.
  if (options.values.has('cert-authority')) return revoked;
  return [
    ...revoked,
    ...under(
      'PubkeyAcceptedAlgorithms',
      (setting) =>
        !acceptsKeyType(key.type, setting?.words[0], () => sshdVersion(context)) && `${key.type} is not accepted`,
    ),
    ...under(
      'RequiredRSASize',
      (setting) => (key.bits ?? Infinity) < Number(choiceOf(setting)) && `it has only ${key.bits} bits`,
    ),
    ...(account.uid === 0 && !options.values.has('command')
      ? under('PermitRootLogin', (setting) => choiceOf(setting) === 'forced-commands-only' && 'it has no command')
      : []),
  ];
}

function beyondVersion({ type }: PublicKey, { values }: KeyOptions, context: ReadContext): string | undefined {
  const isBefore = (major: number, minor: number): boolean => isAtLeast(sshdVersion(context), major, minor) === false;
  if (type === 'ssh-dss' && isAtLeast(sshdVersion(context), 10, 0)) return 'OpenSSH 10 has no DSA';
  if (type.includes('mldsa') && isBefore(10, 0)) return `this sshd is too old for ${type}`;
  if (type.startsWith('sk-') && isBefore(8, 2)) return 'security keys need OpenSSH 8.2';
  if (values.has('no-touch-required') && isBefore(8, 2)) return "'no-touch-required' needs OpenSSH 8.2";
  if (values.has('verify-required') && isBefore(8, 4)) return "'verify-required' needs OpenSSH 8.4";
  return values.get('expiry-time')?.some(isUtc) && isBefore(9, 1) ? 'a time in UTC needs OpenSSH 9.1' : undefined;
}

function refusalOfOptions(options: KeyOptions, host: Host): string | undefined {
  if (options.values.size === 0) return undefined;
  const unknown = serviceNamesIn(options).find((name) => !tcpServices(host).has(name));
  return unknown && `/etc/services has no port named '${unknown}'`;
}

function tcpServices(host: Host): Set<string> {
  return host.cached('tcp services', () => {
    const text = host.files.readText('/etc/services') ?? host.files.readText('/usr/etc/services') ?? '';
    const entries = [...text.matchAll(/^([^\s#]+)[ \t]+\d+\/tcp\b([^#\n]*)/gm)];
    return new Set(entries.flatMap(([, name = '', aliases = '']) => [name, ...aliases.split(/\s+/)]));
  });
}

function revocationOf(key: PublicKey, setting: Setting, host: Host): string | undefined {
  if (choiceOf(setting) === 'none') return undefined;
  // From OpenSSH 10.3 on there may be several files. The daemon works in the root directory.
  const paths = setting.words.map((word) => posix.resolve('/', withDaemonHome(word, host)));
  return paths.map((path) => revocationIn(path, key, host)).find(Boolean);
}

function revocationIn(path: string, key: PublicKey, host: Host): string | undefined {
  const list = host.cached(`revoked keys in ${path}`, () => readRevokedKeys(path, host));
  if (isRevoked(key, list)) return `it is revoked in ${path}`;
  return list.fault && `${path} ${list.fault}, so every key counts as revoked`;
}

function readRevokedKeys(path: string, { files }: Host): RevokedKeys {
  const none = new Set<string>();
  try {
    const file = files.resolve(path);
    const entry = files.entry(file);
    if (!entry || entry.kind === 'directory')
      return { entries: none, fault: entry ? 'is a directory' : 'does not exist' };
    return entry.kind === 'file' ? parseRevokedKeys(files.read({ file })) : { entries: none };
  } catch (error) {
    // sshd reads it as root, which we may not be.
    if (error instanceof Failure && errorCode(error) === 'EACCES') return { entries: none };
    throw error;
  }
}
