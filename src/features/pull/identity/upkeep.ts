// Keeps an identity current. Nothing replaces a file of the ssldir until it has been seen to work.
import { createPrivateKey } from 'node:crypto';
import { statSync } from 'node:fs';
import { isMapping } from '../../../common/collections.ts';
import { errorCode, Failure, Interrupted, reasonOf } from '../../../common/problem.ts';
import type { StateDirectory } from '../../../store/state.ts';
import { type Client, complaintIn } from '../client.ts';
import type { Credentials, Identity } from '../connection.ts';
import { pemBlocks } from '../pem.ts';
import { CA_PATH, CRL_PATH, fetchPem } from './enrol.ts';
import { certificateExpiry, faultOf, type IdentitySettings, savePem } from './ssldir.ts';

const RECORD = 'ca-checks.json';

export class Upkeep {
  constructor(
    private readonly client: Client,
    private credentials: Identity,
    private readonly settings: IdentitySettings,
    private readonly directory: StateDirectory,
    private readonly warn: (message: string) => void,
  ) {}

  /** A refresh that fails is a warning, and the run goes on with the files that it has. */
  async run(): Promise<void> {
    const { caFile, crlFile, caRefreshSeconds, crlRefreshSeconds, isFingerprintFlag, renewalSeconds } = this.settings;
    const isCaDue = !isFingerprintFlag && this.isDue(caFile, caRefreshSeconds);
    const { usesCrl } = this.settings;
    if (isCaDue || (usesCrl && this.isDue(crlFile, crlRefreshSeconds)))
      await this.attempt(`the CA's certificates${usesCrl ? ' and revocation list' : ''} were not refreshed`, () =>
        this.refresh(isCaDue),
      );
    const expiry = certificateExpiry(this.credentials.certificate);
    if (expiry - Date.now() < renewalSeconds * 1000)
      await this.attempt(
        `this node's certificate expires on ${new Date(expiry).toISOString()}, and was not renewed`,
        () => this.renew(),
      );
  }

  private async attempt(otherwise: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      this.warn(`${otherwise}: ${reasonOf(error)}`);
    }
  }

  /** A file that was found current is not touched, so the time of its last check is kept in the state directory. */
  private isDue(file: string, seconds: number): boolean {
    const written = statSync(file).mtimeMs;
    const isOld = (time: number): boolean => Math.abs(Date.now() - time) >= seconds * 1000;
    if (!isOld(written)) return false;
    const check = this.directory.read(RECORD)?.[file];
    return !isMapping(check) || check.written !== written || typeof check.at !== 'number' || isOld(check.at);
  }

  private async refresh(withCa: boolean): Promise<void> {
    const { client, settings, credentials: old } = this;
    const { caFile, crlFile, usesCrl } = settings;
    let isSwapped = false;
    const tryOut = (credentials: Credentials): void => {
      isSwapped = true;
      client.use(credentials);
    };
    const fetchCrl = (): Promise<string> =>
      fetchPem(client, CRL_PATH, 'the list', true).catch((error) => {
        // A revocation list that has expired vouches for no server, not even to fetch its successor.
        if (!['CRL_HAS_EXPIRED', 'UNABLE_TO_GET_CRL'].includes(errorCode(error) ?? '')) throw error;
        tryOut({ ca: old.ca });
        return fetchPem(client, CRL_PATH, 'the list', true);
      });
    try {
      const crl = usesCrl ? await fetchCrl() : undefined;
      const ca = withCa ? await fetchPem(client, CA_PATH, 'the certificates', true) : old.ca;
      const [isNewCa, isNewCrl] = [differ(ca, old.ca, 'CERTIFICATE'), differ(crl, old.crl, 'X509 CRL')];
      if (isNewCa || isNewCrl) {
        if (crl !== undefined && pemBlocks(crl, 'X509 CRL').length === 0)
          throw new Failure('what the server sent is no revocation list');
        const fault = this.faultOf(old.certificate, ca);
        if (fault) throw new Failure(`by what the server sent, this node's certificate ${fault}`);
        tryOut({ ...old, ca, crl });
        await this.shakeHands();
        this.credentials = { ...old, ca, crl };
        if (isNewCrl && crl) savePem(crlFile, crl, settings);
        if (isNewCa) savePem(caFile, ca, settings);
      }
      const checks = [...(usesCrl ? [crlFile] : []), ...(withCa ? [caFile] : [])].map((file) => [
        file,
        { written: statSync(file).mtimeMs, at: Date.now() },
      ]);
      this.directory.write(RECORD, { ...this.directory.read(RECORD), ...Object.fromEntries(checks) }, false);
    } finally {
      if (isSwapped) client.use(this.credentials);
    }
  }

  /** Tries TLS with each server that the run needs, since their CAs may differ. Any HTTP answer will do. */
  private async shakeHands(): Promise<void> {
    for (const service of ['ca', 'server', 'reports'] as const) {
      await this.client
        .request(service, { path: '/status/v1/simple', accept: '*/*', isOptional: true })
        .catch((error) => {
          // A revoked certificate is no fault of the new list, which must be kept.
          if (errorCode(error) !== 'CERT_REVOKED') throw error;
        });
    }
  }

  private async renew(): Promise<void> {
    const { client, settings, credentials: old } = this;
    const body = { type: 'text/plain', text: '' };
    const reply = await client.request('ca', {
      method: 'POST',
      path: '/puppet-ca/v1/certificate_renewal',
      accept: 'text/plain',
      body,
      isOptional: true,
    });
    if (reply.status === 403 || reply.status === 404) throw new Failure('the CA does not renew certificates');
    if (reply.status !== 200) throw new Failure(complaintIn(reply));
    const certificate = reply.body.toString();
    const fault = this.faultOf(certificate, old.ca);
    if (fault) throw new Failure(`what the CA sent ${fault}`);
    if (certificateExpiry(certificate) < certificateExpiry(old.certificate))
      throw new Failure('what the CA sent expires even sooner');
    savePem(settings.certificateFile, certificate, settings);
    this.credentials = { ...old, certificate };
    client.use(this.credentials);
  }

  private faultOf(certificate: string, ca: string): string | undefined {
    return faultOf(certificate, createPrivateKey(this.credentials.key), ca, this.settings.certname);
  }
}

function differ(first: string | undefined, second: string | undefined, label: string): boolean {
  const [a, b] = [first, second].map((pem) =>
    pemBlocks(pem ?? '', label)
      .join()
      .replace(/\s/g, ''),
  );
  return a !== b;
}
