// `certificate_revocation = leaf`. Node can check only a whole chain, which needs a list from every CA in it.
import { verify, X509Certificate } from 'node:crypto';
import type { DetailedPeerCertificate } from 'node:tls';
import { Failure } from '../../../common/problem.ts';
import { certificatesIn, isIssuedBy, pemBlocks } from '../pem.ts';

const TAGS = { utcTime: 0x17, generalizedTime: 0x18, sequence: 0x30 };
/** A signature verifies only with the digest that made it, so each is tried. Ed25519 has none. */
const DIGESTS = ['sha256', 'sha384', 'sha512', 'sha224', 'sha1', null];

/** A value in DER. */
interface Element {
  tag: number;
  whole: Buffer;
  content: Buffer;
}

interface RevocationList {
  signed: Buffer;
  signature: Buffer;
  from: number;
  until: number;
  serials: bigint[];
}

/** Gives why a server is refused whose chain has been verified. The codes are OpenSSL's for the same faults. */
export function leafCheck(ca: string, crl: string): (peer: DetailedPeerCertificate) => Failure | undefined {
  return (peer) => {
    const leaf = new X509Certificate(peer.raw);
    const sent = peer.issuerCertificate ? [new X509Certificate(peer.issuerCertificate.raw)] : [];
    const issuer = [...(certificatesIn(ca) ?? []), ...sent].find((each) => isIssuedBy(leaf, each));
    const lists = pemBlocks(crl, 'X509 CRL')
      .flatMap((pem) => attempt(() => readList(pem)) ?? [])
      .filter((list) => issuer && isSignedBy(list, issuer));
    const now = Date.now();
    if (lists.length === 0) return new Failure('unable to get certificate CRL', { code: 'UNABLE_TO_GET_CRL' });
    if (lists.some(({ serials }) => serials.includes(BigInt(`0x${leaf.serialNumber}`))))
      return new Failure('certificate revoked', { code: 'CERT_REVOKED' });
    if (lists.some(({ from, until }) => from <= now && now <= until)) return undefined;
    return lists.some(({ until }) => until < now)
      ? new Failure('CRL has expired', { code: 'CRL_HAS_EXPIRED' })
      : new Failure('CRL is not yet valid', { code: 'CRL_NOT_YET_VALID' });
  };
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function isSignedBy({ signed, signature }: RevocationList, { publicKey }: X509Certificate): boolean {
  return DIGESTS.some((digest) => attempt(() => verify(digest, signed, publicKey, signature)));
}

/** RFC 5280, section 5.1. Throws if it is no list. */
function readList(pem: string): RevocationList {
  const [list] = elementsOf(Buffer.from(pem.replace(/-----.*-----/g, ''), 'base64'));
  const [body, , signature] = elementsOf(list?.content);
  const fields = elementsOf(body?.content);
  const [from, until] = fields.filter(({ tag }) => tag === TAGS.utcTime || tag === TAGS.generalizedTime);
  if (!body || !signature || !from) throw new SyntaxError();
  const revoked = fields.slice(fields.indexOf(from)).find(({ tag }) => tag === TAGS.sequence);
  return {
    signed: body.whole,
    // A bit string starts with the number of its unused bits.
    signature: signature.content.subarray(1),
    from: timeOf(from),
    until: until ? timeOf(until) : Infinity,
    serials: elementsOf(revoked?.content).map(({ content }) =>
      BigInt(`0x${elementsOf(content)[0]?.content.toString('hex')}`),
    ),
  };
}

function elementsOf(bytes: Buffer = Buffer.alloc(0)): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < bytes.length; ) {
    const first = bytes.readUInt8(at + 1);
    const digits = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + digits;
    const end = start + (digits === 0 ? first : bytes.readUIntBE(at + 2, digits));
    elements.push({ tag: bytes.readUInt8(at), whole: bytes.subarray(at, end), content: bytes.subarray(start, end) });
    at = end;
  }
  return elements;
}

function timeOf({ tag, content }: Element): number {
  const text = content.toString();
  const century = tag === TAGS.generalizedTime ? '' : text < '50' ? '20' : '19';
  return Date.parse((century + text).replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)/, '$1-$2-$3T$4:$5:'));
}
