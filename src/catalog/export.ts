import type { Mapping } from '../common/collections.ts';
import { type DeclaredCatalog, UnsupportedValue } from './declaration.ts';
import { formatReference } from './reference.ts';
import { encodeRichData } from './rich-data.ts';

const KINDS = { container: 'defined_type', native: 'compilable_type' };

/** In Puppet's flat envelope, which loads back literally. */
export function exportCatalog({ resources, edges, version, environment, fromPuppet }: DeclaredCatalog): Mapping {
  return {
    catalog_format: 2,
    version,
    environment,
    classes: fromPuppet ? [] : undefined,
    resources: resources.map(({ type, title, parameters, sensitive, encoded, tags, role, uncollected, place }) => {
      const { file, line } = place.locate();
      return {
        type,
        title,
        kind: role && KINDS[role],
        // As Puppet itself marks an export until it is collected.
        ...(uncollected && { exported: true, virtual: true }),
        tags,
        file: file || undefined,
        line,
        parameters: Object.fromEntries(
          Object.entries(parameters).map(([name, value]) => [
            name,
            value instanceof UnsupportedValue ? encoded?.[name] : encodeRichData(value),
          ]),
        ),
        sensitive_parameters: sensitive.length > 0 ? sensitive : undefined,
      };
    }),
    edges: edges.map(({ source, target, kind }) => ({
      source: formatReference(source),
      target: formatReference(target),
      relationship: kind === 'contains' ? undefined : kind,
    })),
  };
}
