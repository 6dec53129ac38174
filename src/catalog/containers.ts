// The types that hold other resources and do nothing themselves. Defines are containers too, under their own names.
import type { Reference } from './declaration.ts';

export const CONTAINERS = { stage: 'Stage', class: 'Class', node: 'Node' } as const;

export function isContainerType(type: string): boolean {
  return Object.values<string>(CONTAINERS).includes(type);
}

/** The containers that Puppet puts in every catalog. They have no manifest, and some compilers leave them out. */
export function isImplicit({ type, title }: Reference): boolean {
  return type === CONTAINERS.stage ? title === 'main' : type === CONTAINERS.class && /^(Main|Settings)$/.test(title);
}
