// The patterns of a key's `from` option: host names, addresses and networks.

interface Address {
  value: bigint;
  bits: number;
}

/** As inet_aton(3) reads it: up to four numbers in any base, of which the last fills the remaining bytes. */
function parseIpv4(text: string): Address | undefined {
  const parts = text.split('.');
  if (parts.length > 4 || !parts.every((part) => /^(0x[\da-f]{1,63}|0[0-7]{0,63}|[1-9]\d{0,9})$/i.test(part)))
    return undefined;
  let value = 0n;
  for (const [index, part] of parts.entries()) {
    const width = BigInt(index === parts.length - 1 ? 32 - 8 * index : 8);
    const number = BigInt(part.replace(/^0(?=\d)/, '0o'));
    if (number >> width) return undefined;
    value = (value << width) | number;
  }
  return { value, bits: 32 };
}

function parseIpv6(text: string): Address | undefined {
  const url = `http://[${text.replace(/%\w+$/, '')}]`;
  if (!/^[\da-f:.]+(%\w+)?$/i.test(text) || !URL.canParse(url)) return undefined;
  const [head = [], tail = []] = new URL(url).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array.from({ length: 8 - head.length - tail.length }, () => '0'), ...tail];
  return { value: groups.reduce((value, group) => (value << 16n) | BigInt(`0x${group}`), 0n), bits: 128 };
}

/** Undefined unless sshd takes the pattern for a network. It is sound if no bit is set beyond its prefix. */
function isSoundNetwork(pattern: string): boolean | undefined {
  const [, text = '', prefix = ''] = /^([^/]+)\/(\d+)$/.exec(pattern) ?? [];
  const address = Number(prefix) <= 128 ? (parseIpv4(text) ?? parseIpv6(text)) : undefined;
  if (!address) return undefined;
  const hostBits = address.bits - Number(prefix);
  return hostBits >= 0 && BigInt.asUintN(hostBits, address.value) === 0n;
}

/** Why no connection can ever pass this list, if none can. */
export function faultInAddressList(list: string): string | undefined {
  const patterns = list.split(',').map((entry) => ({ negated: entry.startsWith('!'), text: entry.replace(/^!/, '') }));
  if (patterns.some(({ text }) => text === '')) return 'has an empty pattern';
  const unsound = patterns.find(({ text }) => isSoundNetwork(text) === false);
  if (unsound) return `has the network ${unsound.text}, whose address does not fit its prefix length`;
  const admitsSome = patterns.some(({ negated, text }) => !negated && (!/[\s/]/.test(text) || isSoundNetwork(text)));
  return admitsSome && !patterns.some(({ negated, text }) => negated && text === '*')
    ? undefined
    : 'matches no address';
}
