// aliases(5): `name: recipient, recipient`, continued on lines that start with a blank.

import type { LineFormat, ListedRecord } from '../../../src/sdk/index.ts';

const INCLUDE = /^:\s*include\s*:\s*/;

export interface Alias {
  name: string;
  /** Without their quotes. A list in a file is `:include:PATH`. */
  recipients: string[];
}

/** Without the quotes around it, if it has any. */
export function plainRecipient(text: string): string {
  const [, double, single] = /^(?:"((?:\\.|[^"\\])*)"|'([^']*)')$/s.exec(text) ?? [];
  return (double?.replace(/\\(["\\])/g, '$1') ?? single ?? text).replace(INCLUDE, ':include:');
}

export function includedFile({ recipients: [only, ...others] }: Alias): string | undefined {
  return only?.startsWith(':include:/') && others.length === 0 ? only.replace(INCLUDE, '') : undefined;
}

function parseAliases(lines: string[]): (Alias & ListedRecord)[] {
  const logical: { text: string; lineNumbers: number[] }[] = [];
  lines.forEach((line, index) => {
    if (/^\s*(#|$)/.test(line)) return;
    const continued = /^[ \t]/.test(line) ? logical.at(-1) : undefined;
    if (continued) {
      continued.text += ` ${line.trim()}`;
      continued.lineNumbers.push(index);
    } else logical.push({ text: line.trim(), lineNumbers: [index] });
  });
  return logical.flatMap(({ text: entry, lineNumbers }) => {
    const [start, name] = /^("[^"]*"|[^:]+):/.exec(entry) ?? [];
    if (start === undefined || name === undefined) return [];
    const recipients = (entry.slice(start.length).match(/(?:"(?:\\.|[^"\\])*"?|[^,"])+/gs) ?? [])
      .map((each) => plainRecipient(each.trim()))
      .filter(Boolean);
    return { name: plainRecipient(name.trim()), recipients, lineNumbers };
  });
}

export const aliasesFormat: LineFormat<Alias> = {
  parse: parseAliases,
  keysOf: ({ name }) => [name],
  continues: (line) => /^[ \t]|^\s*(#|$)/.test(line),
};

/** As Puppet spells it. */
export function formatAlias(alias: Alias): string {
  const file = includedFile(alias);
  const name = /[\s:#]/.test(alias.name) ? `"${alias.name}"` : alias.name;
  if (file !== undefined && !/[,"]/.test(file)) return `${name}: :include: ${file}`;
  // A backslash before a user's name is the mailer's own syntax, and is not an escape.
  const quoted = (text: string): string =>
    /^[-+\w@.]+$/.test(text) ? text : `"${text.replace(/"|\\(?=["\\]|$)/g, '\\$&')}"`;
  return `${name}: ${alias.recipients.map(quoted).join(',')}`;
}
