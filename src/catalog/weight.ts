export interface Weight {
  /** Roughly its size written out, with shared parts counted each time they occur. */
  bytes: number;
  depth: number;
}

/** Even an empty value costs memory and time, so that a million of them count for something. */
const NODE_BYTES = 32;
const known = new WeakMap<object, Weight>();

/** Linear in the distinct nodes, so a value that doubles at each level is measured without unfolding it. */
export function weigh(value: unknown): Weight {
  if (typeof value !== 'object' || value === null) {
    return { bytes: NODE_BYTES + (typeof value === 'string' ? value.length : 0), depth: 0 };
  }
  let weight = known.get(value);
  if (!weight) {
    weight = { bytes: NODE_BYTES, depth: 1 };
    for (const member of Object.values(value)) {
      const inner = weigh(member);
      weight.bytes += inner.bytes;
      weight.depth = Math.max(weight.depth, inner.depth + 1);
    }
    known.set(value, weight);
  }
  return weight;
}
