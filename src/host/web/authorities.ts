// The certificate authorities that vouch for web servers and proxies.
import { readOwnFile } from '../files/own-files.ts';

/** Debian's, Red Hat's and SUSE's. */
const SYSTEM_AUTHORITIES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
];
/** Puppet trusts the site's own CA as well. */
const PUPPET_AUTHORITIES = [
  '/etc/puppetlabs/puppet/ssl/certs/ca.pem',
  '/var/lib/puppet/ssl/certs/ca.pem',
  '/etc/puppet/ssl/certs/ca.pem',
];

/** PEM texts, with those in `files`. They are read each time, since the run may just have added an authority. */
export async function trustedAuthorities(files: string[]): Promise<string[]> {
  const { rootCertificates } = await import('node:tls');
  const { SSL_CERT_FILE: chosen, NODE_EXTRA_CA_CERTS: extra } = process.env;
  const system = (chosen ? [chosen] : SYSTEM_AUTHORITIES).flatMap(authoritiesIn);
  return [
    ...(system.length > 0 || chosen ? system : rootCertificates),
    ...[...PUPPET_AUTHORITIES, ...files, extra].flatMap(authoritiesIn),
  ];
}

function authoritiesIn(path: string | undefined): string[] {
  try {
    return [path && readOwnFile(path)].filter((text): text is string => Boolean(text));
  } catch {
    // A file that cannot be read adds no authority.
    return [];
  }
}
