import type { Provider } from '../../sdk/contract.ts';
import { METAPARAMETERS } from '../../sdk/metaparameters.ts';
import type { ParameterTable } from '../../sdk/parameters.ts';

function section(title: string, summary: string, table: ParameterTable): string[] {
  const entries = Object.entries(table);
  const cell = (text: string): string => text.replaceAll('|', '\\|');
  const rows = entries
    .filter(([, { doc }]) => doc)
    .map(([name, { takes, doc }]) => `| \`${name}\` | ${cell(takes)} | ${cell(doc)} |`);
  const inert = entries.filter(([, { doc }]) => !doc).map(([name]) => `\`${name}\``);
  return [
    `## ${title}`,
    summary,
    ...(rows.length > 0 ? [['| Parameter | Takes | Meaning |', '|---|---|---|', ...rows].join('\n')] : []),
    ...(inert.length > 0 ? [`Accepted, with no effect: ${inert.join(', ')}.`] : []),
  ];
}

/** scripts/docs.mjs cuts this into the pages of docs/reference/types, to which its links are relative. */
export function referencePage(providers: readonly Provider[]): string {
  return [
    '# Type reference',
    'A parameter that is left out is not managed, unless a default is given.',
    providers.map(({ type }) => `[${type.toLowerCase()}](#${type.toLowerCase()})`).join(' · '),
    ...section(
      'Every resource',
      'The parameters that all types share. Containers (classes, stages, instances of defines) take them too.',
      METAPARAMETERS,
    ),
    ...providers.flatMap(({ type, summary, parameters }) => section(type.toLowerCase(), summary, parameters)),
  ].join('\n\n');
}
