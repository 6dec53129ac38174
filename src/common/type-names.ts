import { getOrCompute } from './collections.ts';

const canonicalTypes = new Map<string, string>();

function capitalize(name: string): string {
  return name
    .toLowerCase()
    .replace(/^::/, '')
    .replace(/(?<=^|::)./g, (letter) => letter.toUpperCase());
}

export function canonicalType(type: string): string {
  return canonicalTypes.get(type) ?? getOrCompute(canonicalTypes, type, () => capitalize(type));
}
