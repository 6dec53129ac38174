import { BlockList, isIP } from 'node:net';
import { Failure } from '../../common/problem.ts';

export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

/** The proxy that the environment names for a URL. As in Puppet, `http_proxy` serves https too. */
export function proxyFor(url: URL, environment: NodeJS.ProcessEnv): URL | undefined {
  const setting = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()];
  const name = (url.protocol === 'https:' ? ['https_proxy', 'http_proxy'] : ['http_proxy']).find(setting);
  const value = name && setting(name);
  if (
    !value ||
    setting('no_proxy')
      ?.split(/[\s,]+/)
      .some((rule) => isExempt(url, rule))
  )
    return undefined;
  const written = value.includes('://') ? value : `http://${value}`;
  if (!/^https?:/i.test(written) || !URL.canParse(written)) throw new Failure(`${name} is not an http or https URL`);
  return new URL(written);
}

/** A rule is `*`, a network, or a host or domain with an optional port. */
function isExempt(url: URL, rule: string): boolean {
  const host = hostOf(url);
  const [, network = rule, bits] = /^(.*)\/(\d+)$/.exec(rule) ?? [];
  if (isIP(network)) {
    const family = isIP(network) === 4 ? 'ipv4' : 'ipv6';
    const longest = family === 'ipv4' ? 32 : 128;
    const list = new BlockList();
    list.addSubnet(network, Math.min(Number(bits ?? longest), longest), family);
    return isIP(host) === isIP(network) && list.check(host, family);
  }
  const [, domain, port] = /^\*?\.?\[?(.+?)\]?(?::(\d+))?$/.exec(rule.toLowerCase()) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  return rule === '*' || (domain !== undefined && (host === domain || host.endsWith(`.${domain}`)));
}
