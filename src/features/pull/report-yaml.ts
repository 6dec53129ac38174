// last_run_report.yaml. Choria loads it as Puppet's own class, and simpler checks search it line by line.
import { isMapping, type Mapping } from '../../common/collections.ts';
import { meaningOfPlainYaml } from '../../common/ruby-yaml.ts';

/** YAML wants a longer key marked as one. */
const LONGEST_KEY = 120;

function scalar(value: unknown): string {
  if (typeof value !== 'string') return JSON.stringify(value ?? null);
  if (/^[a-z][\w.[\]/-]+( [\w.-]+)*$/i.test(value) && meaningOfPlainYaml(value) === value) return value;
  // A JSON string is a YAML string, but for the halves of characters and a few that YAML does not take bare.
  return JSON.stringify(value.replace(/\p{Surrogate}/gu, '\ufffd')).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const isBlock = (value: unknown): value is Mapping | unknown[] =>
  (Array.isArray(value) || isMapping(value)) && Object.keys(value).length > 0;

/** Its first line is not indented, so that it can follow a dash. */
function block(value: unknown, indent: string): string {
  if (!isBlock(value)) return scalar(value);
  if (Array.isArray(value)) return value.map((item) => `- ${block(item, `${indent}  `)}`).join(`\n${indent}`);
  return Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => {
      const key = name.length > LONGEST_KEY ? `? ${scalar(name)}\n${indent}` : scalar(name);
      const inner = Array.isArray(member) ? indent : `${indent}  `;
      return `${key}:${isBlock(member) ? `\n${inner}` : ' '}${block(member, inner)}`;
    })
    .join(`\n${indent}`);
}

export function reportYaml(report: Mapping): string {
  return `--- !ruby/object:Puppet::Transaction::Report\n${block(report, '')}\n`;
}
