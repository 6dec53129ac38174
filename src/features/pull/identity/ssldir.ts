// The files of Puppet's ssldir, in Puppet's formats and modes, so that either agent can use them.
import { createPrivateKey, type KeyObject } from 'node:crypto';
import { linkSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, Failure, reasonOf } from '../../../common/problem.ts';
import { makeDirectory, readOwnFile, writeOwnFile } from '../../../host/files/own-files.ts';
import { isRoot } from '../../../host/own-process.ts';
import { certificatesIn, isIssuedBy } from '../pem.ts';
import type { Settings } from '../settings/index.ts';

export type IdentitySettings = Settings['identity'];

/** Undefined if there is no such file. */
export function readPem(file: string): string | undefined {
  try {
    return readOwnFile(file);
  } catch (error) {
    throw new Failure(`cannot read it: ${reasonOf(error)}`, {
      location: { file },
      hint: isRoot() ? undefined : 'run it with sudo',
    });
  }
}

export function readPrivateKey({ keyFile, passwordFile }: IdentitySettings): KeyObject | undefined {
  const key = readPem(keyFile);
  if (key === undefined) return undefined;
  const passphrase = readPem(passwordFile) ?? '';
  try {
    return createPrivateKey({ key, passphrase });
  } catch {
    throw new Failure(`this is no private key, or ${passwordFile} does not hold its password`, {
      location: { file: keyFile },
    });
  }
}

export function savePem(file: string, pem: string, { ssldir }: IdentitySettings, mode = 0o644): void {
  try {
    makeDirectory(ssldir, 0o771);
    makeDirectory(dirname(file), mode === 0o644 ? 0o755 : 0o750);
    writeOwnFile(file, pem, { mode, isShared: true, durable: true, temporary: `${file}.${process.pid}.tmp` });
  } catch (error) {
    throw new Failure(`cannot write it: ${reasonOf(error)}`, { location: { file } });
  }
}

/** Never replaces a key, even one that another run has made in the meantime. */
export function saveNewKey(key: KeyObject, settings: IdentitySettings): void {
  const passphrase = readPem(settings.passwordFile);
  const type = key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs1';
  const pem = key.export({ type, format: 'pem', ...(passphrase && { cipher: 'aes-128-cbc', passphrase }) });
  const staged = `${settings.keyFile}.${process.pid}.new`;
  savePem(staged, String(pem), settings, 0o640);
  try {
    linkSync(staged, settings.keyFile);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST')
      throw new Failure(`cannot write it: ${reasonOf(error)}`, { location: { file: settings.keyFile } });
  } finally {
    rmSync(staged);
  }
}

/** Why `pem` cannot be the node's certificate. Undefined if it can. */
export function faultOf(pem: string, key: KeyObject, ca: string, certname: string): string | undefined {
  const [certificate] = certificatesIn(pem) ?? [];
  if (!certificate) return 'is no certificate';
  if (!certificate.checkPrivateKey(key)) return "does not belong to this node's key";
  if (!certificate.subject.split('\n').includes(`CN=${certname}`)) return `is not for ${certname}`;
  if (!certificatesIn(ca)?.some((issuer) => isIssuedBy(certificate, issuer)))
    return 'is not from the CA that this node trusts';
  return certificateExpiry(pem) < Date.now()
    ? `expired on ${new Date(certificateExpiry(pem)).toISOString()}`
    : undefined;
}

export function certificateExpiry(pem: string): number {
  return Date.parse(certificatesIn(pem)?.[0].validTo ?? '');
}
