// Refuses the expressions that Liquid would read as something other than what was meant.
import type * as Library from 'liquidjs';

function requireWellFormed(
  { initial, filters }: Library.Value | Library.FilteredValueToken,
  { TypeGuards }: typeof Library,
): void {
  const operators = initial.postfix.flatMap((token) => (TypeGuards.isOperatorToken(token) ? token.operator : []));
  // Liquid reads `a b` as `a`.
  if (initial.postfix.length - operators.length !== operators.filter((each) => each !== 'not').length + 1)
    throw new Error('this is not one value, or one comparison');
  // Liquid groups these operators from the right, unlike any other language.
  if (operators.includes('and') && operators.includes('or'))
    throw new Error("'and' and 'or' together need parentheses");
  for (const { name, args } of filters) {
    const [first] = name === 'default' || name === 'version_at_least' ? args : [];
    const written = first && !Array.isArray(first) ? first.getText() : '';
    if (/^\d+\.\d*0$/.test(written))
      throw new Error(`'${name}' would read ${written} as ${Number(written)}; put it in quotes`);
  }
}

export function parseExpression(text: string, liquid: Library.Liquid, library: typeof Library): Library.Value {
  const value = new library.Value(text, liquid);
  requireWellFormed(value, library);
  return value;
}

/** Checks each expression of a parsed template, at any depth. */
export function checkExpressions(templates: Library.Template[], library: typeof Library): void {
  for (const template of templates) {
    try {
      for (const argument of template.arguments?.() ?? [])
        if (argument instanceof library.Value || library.TypeGuards.isFilteredValueToken(argument))
          requireWellFormed(argument, library);
    } catch (error) {
      throw new library.ParseError(error as Error, template.token);
    }
    if (template.children) checkExpressions(library.toValueSync(template.children(false, true)), library);
  }
}
