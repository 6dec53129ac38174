// The filters `json` and `yaml`. A number or a boolean is written as it was typed, so that 1.0 stays 1.0.
import type { ScalarLayout } from 'js-yaml';
import type { Liquid } from 'liquidjs';
import { booleanOf } from '../../../common/booleans.ts';
import { ExactNumber, stringifyExactJson } from '../../../common/exact-numbers.ts';
import { parseYamlEvents, yamlLibrary } from '../../../common/yaml.ts';
import type { FilterCall } from './filters.ts';
import type { LiquidValues } from './values.ts';

export function addSerialisers(liquid: Liquid, values: LiquidValues): void {
  function asJson(filter: string, { context }: FilterCall, value: unknown, indent?: number): string {
    function replace(this: object, key: string, member: unknown): unknown {
      context.memoryLimit.use(typeof member === 'string' ? member.length + 1 : 1);
      values.refuseMissingSecret(member, filter);
      if (typeof member !== 'string' || !values.isLiteral(this, key)) return member;
      return booleanOf(member) ?? new ExactNumber(member);
    }
    return stringifyExactJson(value ?? null, replace, indent);
  }

  for (const name of ['json', 'jsonify'])
    liquid.registerFilter(name, function (this: FilterCall, value: unknown, indent?: number) {
      return asJson(name, this, value, indent);
    });

  liquid.registerFilter('yaml', function (this: FilterCall, value: unknown) {
    return jsonAsYaml(asJson('yaml', this, value));
  });
}

/** JSON is YAML already, so only its layout changes, and its numbers stay as they are spelled. */
export function jsonAsYaml(json: string): string {
  const { eventsToAst, visit, present, DUMP_SCHEMA, COLLECTION_STYLE } = yamlLibrary();
  const { text, events } = parseYamlEvents(json);
  const documents = eventsToAst(events, { source: text, schema: DUMP_SCHEMA });
  visit(documents, (node) => {
    if ('items' in node) node.style = COLLECTION_STYLE.BLOCK;
  });
  return present(documents, { schema: DUMP_SCHEMA, lineWidth: -1, scalarStyleRules: [chooseQuotes] }).trimEnd();
}

/** Text goes without quotes if every version of YAML reads it as text. Ruby also takes `::1` for a symbol. */
function chooseQuotes(layout: ScalarLayout): void {
  const { PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED } = yamlLibrary().SCALAR_STYLE;
  const { node, allowedStylesMask } = layout;
  const allows = (style: number): boolean => (allowedStylesMask & (1 << style)) !== 0;
  if (node.style === PLAIN || /^:|\n/.test(node.value)) return;
  if (allows(PLAIN)) layout.style = PLAIN;
  else layout.style = /^[^']*"[^']*$/.test(node.value) && allows(SINGLE_QUOTED) ? SINGLE_QUOTED : DOUBLE_QUOTED;
}
