export interface Size {
  /** Roughly its size written out, with shared parts counted each time they occur. */
  bytes: number;
  depth: number;
}

/** Even an empty value costs memory and time, so that a million of them count for something. */
const NODE_BYTES = 32;
const known = new WeakMap<object, Size>();

/** Linear in the distinct nodes, so a value that doubles at each level is measured without unfolding it. */
export function sizeOf(value: unknown): Size {
  if (typeof value !== 'object' || value === null) {
    return { bytes: NODE_BYTES + (typeof value === 'string' ? value.length : 0), depth: 0 };
  }
  let size = known.get(value);
  if (!size) {
    size = { bytes: NODE_BYTES, depth: 1 };
    const isList = Array.isArray(value);
    for (const [key, member] of Object.entries(value)) {
      const inner = sizeOf(member);
      size.bytes += inner.bytes + (isList ? 0 : key.length);
      size.depth = Math.max(size.depth, inner.depth + 1);
    }
    known.set(value, size);
  }
  return size;
}
