// Debian's version order, as deb-version(7) describes it.

/** A tilde comes before the end of the text, and letters before other characters. */
function weightOf(character: string | undefined): number {
  if (character === undefined) return 0;
  return character === '~' ? -1 : character.charCodeAt(0) + (/[a-z]/i.test(character) ? 0 : 256);
}

function compareDebianPart(first: string, second: string): number {
  const [a = [], b = []] = [first, second].map((part) => [...part.matchAll(/(\D*)(\d*)/g)]);
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [, textA = '', digitsA = ''] = a[index] ?? [];
    const [, textB = '', digitsB = ''] = b[index] ?? [];
    for (let at = 0; at < Math.max(textA.length, textB.length); at++) {
      if (textA[at] !== textB[at]) return weightOf(textA[at]) - weightOf(textB[at]);
    }
    if (BigInt(digitsA) !== BigInt(digitsB)) return BigInt(digitsA) < BigInt(digitsB) ? -1 : 1;
  }
  return 0;
}

/** Negative if `first` is the older. */
export function compareVersions(first: string, second: string): number {
  const [a = [], b = []] = [first, second].map((text) => /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/.exec(text)?.slice(1));
  return a.reduce((order, part = '', index) => order || compareDebianPart(part, b[index] ?? ''), 0);
}
