// A certificate request as Puppet makes it, with what csr_attributes.yaml adds.
import { createPublicKey, type KeyObject, webcrypto } from 'node:crypto';
import { parseWritten } from '../../../catalog/parse.ts';
import { isMapping } from '../../../common/collections.ts';
import { Failure } from '../../../common/problem.ts';
import { didYouMean } from '../../../common/suggest.ts';
import { type IdentitySettings, readPem } from './ssldir.ts';

const PUPPET_ARC = '1.3.6.1.4.1.34380.1';
/** Puppet's registered extensions, in the order of their OIDs, which start at 1. */
const REGISTERED = `uuid instance_id image_name preshared_key cost_center product project application service employee
  created_by environment role software_version department cluster provisioner region datacenter zone network
  securitypolicy cloudplatform apptier hostname owner`.split(/\s+/);
/** A CA gives its short lifetime only to a request that says that the node can renew. */
const AUTO_RENEW = `${PUPPET_ARC}.3.2`;
const NAMES = new Map([
  ...REGISTERED.map((name, index) => [`pp_${name}`, `${PUPPET_ARC}.1.${index + 1}`] as const),
  ['pp_authorization', `${PUPPET_ARC}.3.1`],
  ['pp_auth_auto_renew', AUTO_RENEW],
  ['pp_auth_role', `${PUPPET_ARC}.3.13`],
  ['challengePassword', '1.2.840.113549.1.9.7'],
  ['unstructuredName', '1.2.840.113549.1.9.2'],
]);
/** The OIDs that the agent sets itself: the two kinds of extension request, and the alternative names. */
const RESERVED = ['1.2.840.113549.1.9.14', '1.3.6.1.4.1.311.2.1.14', '2.5.29.17'];
const SECTIONS = ['custom_attributes', 'extension_requests'];
const CURVES: Record<string, string> = { prime256v1: 'P-256', secp384r1: 'P-384', secp521r1: 'P-521' };
const TAGS = { utf8String: 0x0c, printableString: 0x13 };

export async function signingRequest(
  key: KeyObject,
  settings: IdentitySettings,
): Promise<{ pem: string; fingerprint: string }> {
  const [custom = [], extensions = []] = readAttributes(settings.attributesFile);
  const attributes = new Map(custom);
  if (settings.renewalSeconds > 0) attributes.set(AUTO_RENEW, 'true');
  await import('reflect-metadata');
  const x509 = await import('@peculiar/x509');
  const namedCurve = CURVES[key.asymmetricKeyDetails?.namedCurve ?? ''];
  const algorithm = {
    hash: 'SHA-256',
    ...(namedCurve ? { name: 'ECDSA', namedCurve } : { name: 'RSASSA-PKCS1-v1_5' }),
  };
  const { subtle } = webcrypto;
  const keys = {
    privateKey: await subtle.importKey('pkcs8', key.export({ type: 'pkcs8', format: 'der' }), algorithm, false, [
      'sign',
    ]),
    publicKey: await subtle.importKey(
      'spki',
      createPublicKey(key).export({ type: 'spki', format: 'der' }),
      algorithm,
      true,
      ['verify'],
    ),
  };
  const names = [...new Set([...settings.altNames, settings.certname].map((name) => name.replace(/^DNS:/, '')))].map(
    (name) =>
      name.startsWith('IP:') ? { type: 'ip' as const, value: name.slice(3) } : { type: 'dns' as const, value: name },
  );
  const request = await x509.Pkcs10CertificateRequestGenerator.create(
    {
      name: new x509.Name([{ CN: [{ utf8String: settings.certname }] }]),
      keys,
      signingAlgorithm: algorithm,
      attributes: [...attributes].map(
        ([oid, value]) => new x509.Attribute(oid, [encoded(TAGS.printableString, value)]),
      ),
      extensions: [
        ...extensions.map(([oid, value]) => new x509.Extension(oid, false, encoded(TAGS.utf8String, value))),
        ...(settings.altNames.length > 0 ? [new x509.SubjectAlternativeNameExtension(names)] : []),
      ],
    },
    webcrypto,
  );
  const digest = Buffer.from(await subtle.digest('SHA-256', request.rawData)).toString('hex');
  return { pem: `${request.toString('pem')}\n`, fingerprint: digest.toUpperCase().replace(/..(?!$)/g, '$&:') };
}

/** A string in DER. */
function encoded(tag: number, text: string): Uint8Array<ArrayBuffer> {
  const bytes = Buffer.from(text);
  const digits = bytes.length.toString(16);
  const length = Buffer.from(digits.padStart(digits.length + (digits.length % 2), '0'), 'hex');
  return new Uint8Array([tag, ...(bytes.length < 0x80 ? [] : [0x80 + length.length]), ...length, ...bytes]);
}

/** By section, each identifier and its value. No error quotes the file, which holds passwords. */
function readAttributes(file: string): [oid: string, value: string][][] {
  const text = readPem(file);
  if (text === undefined) return [];
  let document: ReturnType<typeof parseWritten>;
  try {
    document = parseWritten({ file, text });
  } catch (error) {
    throw new Failure('this is not valid YAML', {
      location: { file, line: (error as Failure).details?.location?.line },
    });
  }
  const refusal = (message: string, node: unknown, key?: string, hint?: string): Failure =>
    new Failure(message, { location: { file, line: document.locate(node, key).line }, hint });
  const top = document.value ?? {};
  if (!isMapping(top)) throw refusal(`this must be a mapping with ${SECTIONS.join(' or ')}`, top);
  const stray = Object.keys(top).find((name) => !SECTIONS.includes(name));
  if (stray !== undefined)
    throw refusal(`only ${SECTIONS.join(' and ')} belong here`, top, stray, didYouMean(stray, SECTIONS));
  return SECTIONS.map((section) => {
    const entries = top[section] ?? {};
    if (!isMapping(entries)) throw refusal(`${section} must be a mapping`, top, section);
    return Object.entries(entries).map(([name, value]) => {
      const oid = NAMES.get(name) ?? name;
      if (!/^[0-2](\.\d+)+$/.test(oid))
        throw refusal(
          `'${name}' is neither a known name nor a dotted identifier`,
          entries,
          name,
          didYouMean(name, NAMES.keys()),
        );
      if (RESERVED.includes(oid)) throw refusal(`${oid} cannot be set here`, entries, name);
      if (typeof value === 'object' && value !== null) throw refusal(`'${name}' must be text`, entries, name);
      return [oid, String(value ?? '')];
    });
  });
}
