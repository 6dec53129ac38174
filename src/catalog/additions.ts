import { type Declaration, NO_SECRETS } from './declaration.ts';

/** A resource that a flag declares. `flag` stands in for its file in messages. */
export function declaredBy(flag: string, resource: Pick<Declaration, 'type' | 'title' | 'parameters'>): Declaration {
  return { ...resource, sensitive: NO_SECRETS, place: { locate: () => ({ file: flag }) } };
}
