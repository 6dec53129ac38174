// How `${{ }}` is found in a text.

const DOTTED = String.raw`[A-Za-z_][\w-]*(?:\.[^\s.|()]+?)*?`;
/** A name; or else an expression, in whose quotes `}}` is only text. */
const INSIDE = String.raw`\s*${DOTTED}\s*|(?:"[^"]*"|'[^']*'|[^"'])*?|.*?`;

/** Also finds `$${{`, and a `${{` that is not closed, with the rest of the text so that no later one searches it again. */
export const PLACEHOLDER = new RegExp(String.raw`\$\$\{\{|\$\{\{(${INSIDE})\}\}|\$\{\{.*`, 'gs');
export const NAME = /^[A-Za-z_][\w-]*(\.[^\s.|()]+)*$/;

export function hasPlaceholder(value: unknown): value is string {
  return typeof value === 'string' && value.includes('${{');
}

export function expressionsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(expressionsIn);
  if (!hasPlaceholder(value)) return [];
  return [...value.matchAll(PLACEHOLDER)].flatMap(([, expression]) => expression?.trim() ?? []);
}

/** The expression, if the text is one placeholder and nothing else. */
export function aloneIn(text: string): string | undefined {
  if (!text.startsWith('${{') || !text.endsWith('}}')) return undefined;
  const [found, expression] = text.matchAll(PLACEHOLDER).next().value ?? [];
  return found === text ? expression?.trim() : undefined;
}

/** The variables that its expressions name, among other words such as the names of filters. */
export function namesIn(value: unknown): string[] {
  return expressionsIn(value).flatMap(
    (expression) => expression.replace(/"[^"]*"|'[^']*'/g, '').match(/(?<![\w.-])[A-Za-z_][\w-]*/g) ?? [],
  );
}

/** Whether it may use one of these names. A template may use any. */
export function mayUse(value: unknown, names: string[]): boolean {
  return (
    names.length > 0 && namesIn(value).some((name) => names.includes(name) || /^(render|forloop|\w+_exp)$/.test(name))
  );
}
