// The filters `json` and `yaml`. A number or a boolean is written as it was typed, so that 1.0 stays 1.0.
import type { Liquid } from 'liquidjs';
import type { FilterCall } from './filters.ts';
import type { Values } from './values.ts';

const MARKED = /"\\u0000literal ([\w.-]+)"/g;

export function addSerialisers(liquid: Liquid, values: Values): void {
  function marked(filter: string, { context }: FilterCall, value: unknown, indent?: number): string {
    function replace(this: object, key: string, member: unknown): unknown {
      context.memoryLimit.use(typeof member === 'string' ? member.length + 1 : 1);
      values.refuseMissingSecret(member, filter);
      const literal = typeof member === 'string' && values.isLiteral(this, key);
      return literal ? `\0literal ${member.toLowerCase()}` : member;
    }
    return JSON.stringify(value ?? null, replace, indent);
  }

  for (const name of ['json', 'jsonify'])
    liquid.registerFilter(name, function (this: FilterCall, value: unknown, indent?: number) {
      return marked(name, this, value, indent).replace(MARKED, '$1');
    });

  liquid.registerFilter('yaml', function (this: FilterCall, value: unknown) {
    const { Document, visit }: typeof import('yaml') = require('yaml');
    // The older version quotes more, so that both read it alike. Ruby also takes `::1` for a symbol.
    const document = new Document(JSON.parse(marked('yaml', this, value)), { version: '1.1' });
    visit(document, {
      Scalar(_, node) {
        if (typeof node.value === 'string' && /^[:\0]|\n/.test(node.value)) node.type = 'QUOTE_DOUBLE';
      },
    });
    return document
      .toString({ lineWidth: 0, doubleQuotedAsJSON: true, directives: false })
      .trimEnd()
      .replace(MARKED, '$1');
  });
}
