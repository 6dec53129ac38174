// A catalog as `agent compile` prints it unless it is asked for the secrets.
import { type DeclaredCatalog, declaredValue, type Reference } from '../catalog/declaration.ts';
import { HIDDEN } from '../catalog/rich-data.ts';
import { mapMembers } from '../common/key-order.ts';
import type { Resource } from '../sdk/contract.ts';
import type { Prepared } from './prepare.ts';
import { type Secrecy, textsOf } from './secrecy.ts';

/** Shorter values are in any text by chance. */
const SHORTEST_SOUGHT = 4;

/** Each resource that loses something has a `HIDDEN` parameter, for which the catalog is refused when it is loaded. */
export function withoutSecrets({ declared, graph }: Prepared, secrecy: Secrecy): DeclaredCatalog {
  const resourceAt = (index: number): Resource => graph.catalog.resources[index] as Resource;
  const secretNames = declared.resources.map((each, index) =>
    Object.keys(each.parameters).filter((name) => {
      const value = declaredValue(each, name);
      return secrecy.hides(resourceAt(index), name, value) || textsOf(value).some(secrecy.isIn);
    }),
  );
  // A class or a define has the values that its contents are built from, and nothing marks those of `show_diff: false`.
  const unmarked = declared.resources
    .flatMap((each, index) =>
      secretNames[index]?.flatMap((name) => (each.sensitive.includes(name) ? [] : textsOf(declaredValue(each, name)))),
    )
    .join('\0');
  const isIngredient = (text: string): boolean => text.length >= SHORTEST_SOUGHT && unmarked.includes(text);
  const named = ({ type, title }: Reference): Reference => ({ type, title: secrecy.redact(title) });

  return {
    ...declared,
    resources: declared.resources.map((each, index) => {
      const isSecret = (name: string, value: unknown): boolean =>
        secretNames[index]?.includes(name) || (resourceAt(index).container && textsOf(value).some(isIngredient));
      const parameters = mapMembers(each.parameters, (value, name) => (isSecret(name, value) ? HIDDEN : value));
      const { title } = named(each);
      return { ...each, title, parameters: title === each.title ? parameters : { ...parameters, title: HIDDEN } };
    }),
    edges: declared.edges.map(({ source, target, kind }) => ({ source: named(source), target: named(target), kind })),
  };
}
