import { X509Certificate } from 'node:crypto';

export function pemBlocks(text: string, label: string): string[] {
  return text.match(new RegExp(`-----BEGIN ${label}-----[^-]+-----END ${label}-----`, 'g')) ?? [];
}

/** Undefined unless `pem` holds at least one certificate, and all can be read. */
export function certificatesIn(pem: string): [X509Certificate, ...X509Certificate[]] | undefined {
  try {
    const [first, ...rest] = pemBlocks(pem, 'CERTIFICATE').map((block) => new X509Certificate(block));
    return first && [first, ...rest];
  } catch {
    return undefined;
  }
}

export function isIssuedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  return certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
}
