// How the kernel's settings are spelt. See sysctl.d(5).

const swapSeparators = (key: string): string => key.replace(/[./]/g, (found) => (found === '.' ? '/' : '.'));

/** The form with dots, in which a slash stands for a dot in a name such as `eth0.100`. */
export function dotted(key: string): string {
  const bare = key.replace(/^\//, '');
  return /^[^.]*\//.test(bare) ? swapSeparators(bare) : bare;
}

export function pathOfKey(key: string): string {
  return `/proc/sys/${swapSeparators(key)}`;
}

export function singleSpaced(value: string): string {
  return value.trim().replace(/\s+/g, ' ');
}

/** The kernel shows a list with tabs, and a number in decimal. */
export function isSameValue(first: string, second: string): boolean {
  const shown = (value: string): string =>
    singleSpaced(value).replace(/(?<!\S)0x[0-9a-f]+(?!\S)/gi, (hex) => String(BigInt(hex)));
  return shown(first) === shown(second);
}
