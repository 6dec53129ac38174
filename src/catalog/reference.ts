import { canonicalType } from '../common/type-names.ts';
import { CONTAINERS } from './containers.ts';
import type { Reference } from './declaration.ts';

export function reference(type: string, title: string): Reference {
  const canonical = canonicalType(type);
  return { type: canonical, title: canonical === CONTAINERS.class ? canonicalType(title) : title };
}

/** Titles may hold brackets, so the split is at the first `[` and the final `]`. */
export function parseReference(text: string): Reference | undefined {
  const open = text.indexOf('[');
  if (open < 1 || !text.endsWith(']')) return undefined;
  return reference(text.slice(0, open), text.slice(open + 1, -1));
}

export function formatReference({ type, title }: Reference): string {
  return `${type}[${title}]`;
}

export const RELATIONSHIPS = ['require', 'subscribe', 'before', 'notify'] as const;
export type Relationship = (typeof RELATIONSHIPS)[number];
