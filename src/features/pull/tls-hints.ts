// What to do about a handshake that failed.
import { certificatesIn } from './pem.ts';

const HINTS: [RegExp, string][] = [
  [
    /ALERT_CERTIFICATE|ALERT_BAD_CERT|ALERT_UNKNOWN_CA/,
    "the server rejects this node's certificate: it may have been revoked",
  ],
  [/ALTNAME_INVALID/, 'call the server by a name that its certificate has'],
  [/^CERT_REVOKED/, "the server's certificate has been revoked"],
  [/^CRL_(HAS_EXPIRED|NOT_YET_VALID)/, "check this host's clock; removing crl.pem has it fetched again"],
  // Of several faults OpenSSL names the last, which for an unknown CA is its revocation list.
  [
    /CRL|SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|SIGNATURE_FAILURE/,
    "the server's certificate is not from the CA that this node trusts, or crl.pem lacks a list for it",
  ],
];

/** `ca` is what the node trusts, and `caFile` where it keeps that. */
export function hintForHandshake(code: string, ca: string | undefined, caFile: string): string | undefined {
  if (code !== 'CERT_HAS_EXPIRED') return HINTS.find(([pattern]) => pattern.test(code))?.[1];
  // OpenSSL does not say which. A CA that has expired vouches for nothing, not even for its successor.
  const expired = certificatesIn(ca ?? '')?.find(({ validTo }) => Date.parse(validTo) < Date.now());
  if (!expired) return "the server's certificate has expired, or this host's clock is wrong";
  const [name, day] = [expired.subject.replaceAll('\n', ', '), new Date(expired.validTo).toISOString().slice(0, 10)];
  return `this node's copy of the CA (${name}) expired on ${day}; replace ${caFile} with the server's own certs/ca.pem`;
}
