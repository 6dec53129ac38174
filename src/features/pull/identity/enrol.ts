// Gives a node its identity: what the ssldir has is used as it is, and only what it lacks is made or fetched.
import { createHash, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { elapsed } from '../../../common/clock.ts';
import { Failure, Interrupted, reasonOf, Unreachable } from '../../../common/problem.ts';
import { pause } from '../../../host/commands/waiting.ts';
import { removeOwnFile } from '../../../host/files/own-files.ts';
import { type Client, complaintIn, withQuery } from '../client.ts';
import type { Identity, Reply } from '../connection.ts';
import { certificatesIn, pemBlocks } from '../pem.ts';
import { signingRequest } from './signing-request.ts';
import { faultOf, type IdentitySettings, readPem, readPrivateKey, saveNewKey, savePem } from './ssldir.ts';

export const CA_PATH = '/puppet-ca/v1/certificate/ca';
export const CRL_PATH = '/puppet-ca/v1/certificate_revocation_list/ca';

export interface Enrolment {
  client: Client;
  settings: IdentitySettings;
  /** How long to pause before asking again. With 0, it asks once. */
  waitSeconds: number;
  /** Whether a node that has neither a CA nor a fingerprint takes the CA that it is sent. */
  trustFirstCa?: boolean;
  stop: AbortSignal;
  tell(message: string): void;
}

class NotSigned extends Failure {}

export async function fetchPem(client: Client, path: string, what: string, isOptional = false): Promise<string> {
  const reply = await client.request('ca', { path, accept: 'text/plain', isOptional });
  if (reply.status !== 200) throw new Failure(`cannot fetch ${what}: ${complaintIn(reply)}`);
  return reply.body.toString();
}

/** Returns the node's credentials, and leaves the client using them. */
export async function obtainIdentity(enrolment: Enrolment): Promise<Identity> {
  const { client, settings, waitSeconds, stop, tell } = enrolment;
  const deadline = elapsed() + settings.maxWaitSeconds * 1000;
  for (let told = ''; ; ) {
    try {
      const credentials = await complete(enrolment);
      client.use(credentials);
      return credentials;
    } catch (error) {
      const mayPass = error instanceof NotSigned || error instanceof Unreachable;
      if (!mayPass || waitSeconds === 0 || elapsed() >= deadline) throw error;
      if (reasonOf(error) !== told) tell(`${reasonOf(error)}; asking again every ${waitSeconds} s`);
      told = reasonOf(error);
    }
    await pause(Math.min(waitSeconds * 1000, deadline - elapsed()), stop);
    if (stop.aborted) throw new Interrupted(`the wait for a certificate was interrupted by ${stop.reason}`);
  }
}

async function complete(enrolment: Enrolment): Promise<Identity> {
  const { client, settings } = enrolment;
  const { caFile, crlFile, certificateFile, keyFile, certname } = settings;
  const ca = readPem(caFile) ?? (await fetchCa(enrolment));
  if (!certificatesIn(ca)) throw new Failure('this holds no certificate', { location: { file: caFile } });
  if (settings.isFingerprintFlag) requireFingerprint(ca, settings, caFile);
  const crl = settings.usesCrl ? (readPem(crlFile) ?? (await fetchCrl(ca, enrolment))) : undefined;
  if (crl !== undefined && pemBlocks(crl, 'X509 CRL').length === 0)
    throw new Failure('this holds no revocation list', {
      location: { file: crlFile },
      hint: 'remove it to have it fetched again',
    });

  const held = readPem(certificateFile);
  if (held === undefined && readPem(keyFile) === undefined) saveNewKey(newKey(settings), settings);
  const key = readPrivateKey(settings);
  if (!key)
    throw new Failure(`its key, ${keyFile}, is missing`, {
      location: { file: certificateFile },
      hint: startOver(settings),
    });
  if (held === undefined) client.use({ ca, crl });
  const certificate = held ?? (await requestCertificate(key, enrolment));
  const fault = faultOf(certificate, key, ca, certname);
  if (fault && held !== undefined)
    throw new Failure(`this ${fault}`, { location: { file: certificateFile }, hint: startOver(settings) });
  if (fault)
    throw new Failure(`what the CA holds for ${certname} ${fault}`, {
      hint: `to start over, run 'puppetserver ca clean --certname ${certname}' there`,
    });
  if (held === undefined) {
    savePem(certificateFile, certificate, settings);
    removeOwnFile(settings.requestFile);
  }
  return { ca, crl, certificate, key: String(key.export({ type: 'pkcs8', format: 'pem' })) };
}

function startOver({ certname, certificateFile }: IdentitySettings): string {
  return `to enrol anew, remove ${certificateFile}, and run 'puppetserver ca clean --certname ${certname}' on the CA`;
}

function certificateFingerprint(pem: string): string {
  return createHash('sha256').update(pem).digest('hex');
}

function requireFingerprint(pem: string, { fingerprint }: IdentitySettings, origin: string): void {
  if (fingerprint === undefined || fingerprint === certificateFingerprint(pem)) return;
  throw new Failure(`${origin} has the fingerprint ${certificateFingerprint(pem)}, and not the one that was given`, {
    hint: "the fingerprint is what sha256sum prints for the server's own certs/ca.pem",
  });
}

async function fetchCa({ client, settings, trustFirstCa, tell }: Enrolment): Promise<string> {
  client.use({});
  const ca = await fetchPem(client, CA_PATH, "the CA's certificate");
  requireFingerprint(ca, settings, 'the CA that the server sent');
  if (!certificatesIn(ca)) throw new Failure('what the server sent as its CA is no certificate');
  if (!settings.fingerprint && !trustFirstCa)
    throw new Failure(
      `this node trusts no CA yet, and the server sent one with the fingerprint ${certificateFingerprint(ca)}`,
      {
        hint: "if sha256sum prints the same for the server's own certs/ca.pem, give it as --ca-fingerprint; --trust-first-ca takes whichever CA is sent",
      },
    );
  // A CA is trusted for good, so it must first be seen to vouch for the server that sent it.
  client.use({ ca });
  await fetchPem(client, CA_PATH, "the CA's certificate");
  savePem(settings.caFile, ca, settings);
  if (!settings.fingerprint)
    tell(`trusting the CA that the server sent, whose fingerprint is ${certificateFingerprint(ca)}`);
  return ca;
}

async function fetchCrl(ca: string, { client, settings }: Enrolment): Promise<string> {
  client.use({ ca });
  const crl = await fetchPem(client, CRL_PATH, 'the revocation list');
  if (pemBlocks(crl, 'X509 CRL').length === 0) throw new Failure('what the server sent as its revocation list is none');
  client.use({ ca, crl });
  await fetchPem(client, CA_PATH, "the CA's certificate");
  savePem(settings.crlFile, crl, settings);
  return crl;
}

function newKey({ keyType, keyBits, curve }: IdentitySettings): KeyObject {
  const pair =
    keyType === 'ec'
      ? generateKeyPairSync('ec', { namedCurve: curve })
      : generateKeyPairSync('rsa', { modulusLength: keyBits });
  return pair.privateKey;
}

async function requestCertificate(key: KeyObject, { client, settings, tell }: Enrolment): Promise<string> {
  const { certname } = settings;
  const { pem, fingerprint } = await signingRequest(key, settings);
  const ask = (kind: string, text?: string): Promise<Reply> =>
    client.request('ca', {
      path: withQuery(`/puppet-ca/v1/${kind}/${certname}`, {}),
      accept: 'text/plain',
      ...(text && { method: 'PUT', body: { type: 'text/plain', text } }),
    });
  const submitted = await ask('certificate_request', pem);
  // The CA also answers 400 if it already has this node's request or certificate.
  if (submitted.status !== 200 && submitted.status !== 400)
    throw new Failure(`cannot request a certificate: ${complaintIn(submitted)}`);
  if (submitted.status === 200)
    tell(`requested a certificate for ${certname}; the request's fingerprint is ${fingerprint}`);
  const fetched = await ask('certificate');
  if (fetched.status === 200) return fetched.body.toString();
  if (fetched.status !== 404) throw new Failure(`cannot fetch this node's certificate: ${complaintIn(fetched)}`);
  if (submitted.status === 400 && !submitted.body.includes('already has a requested certificate'))
    throw new Failure(`the CA refuses the request for a certificate: ${complaintIn(submitted)}`);
  // For `--fingerprint`.
  if (submitted.status === 200) savePem(settings.requestFile, pem, settings);
  throw new NotSigned(`the certificate for ${certname} has not been signed yet`, {
    hint: `run 'puppetserver ca sign --certname ${certname}' on the CA; --waitforcert SECONDS waits for that`,
  });
}
