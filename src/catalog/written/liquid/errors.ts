// Liquid's errors, in the agent's own form.
import type { LiquidError } from 'liquidjs';
import { MIB } from '../../../common/bytes.ts';
import { Failure, formatLocation, type Location } from '../../../common/problem.ts';
import { didYouMean } from '../../../common/suggest.ts';
import { locationAt } from '../../document.ts';
import { LimitExceeded } from '../cursor.ts';
import { SUPPLY_IT } from '../missing-secrets.ts';
import { RENDER_SECONDS, WORKING_SIZE } from './dialect.ts';

/** A failure whose location is in a template, and so does not show which resource it is about. */
export class TemplateFailure extends Failure {}

export interface Circumstances {
  expression: string;
  /** Where the catalog has the expression. */
  location: Location;
  /** A message may then quote a secret. */
  sawSecret: boolean;
  sawMissingSecret: boolean;
  filters: string[];
  /** The templates, by their text. Most of Liquid's tokens know only that. */
  files: Map<string, string>;
  /** Says what is wrong with a dotted name, unless it is a template's own. */
  diagnose(name: string, isInTemplate: boolean): Failure | undefined;
}

const LIMIT_MESSAGES: [RegExp, string][] = [
  [/^template render limit/, `it takes longer than the limit of ${RENDER_SECONDS} s`],
  [
    /^(memory alloc|parse length) limit|^Invalid (string|array) length/,
    `it needs more than the limit of ${WORKING_SIZE / MIB} million characters or items`,
  ],
  [/^Maximum call stack/, 'templates include one another without end'],
];

function causeOf(error: Error): Error {
  const { originalError } = error as Partial<LiquidError>;
  return originalError ? causeOf(originalError) : error;
}

/** The innermost place in a template that the error has. */
function placeInTemplate(error: Error | undefined, files: Circumstances['files']): Location | undefined {
  if (!error) return undefined;
  const { originalError, token } = error as Partial<LiquidError>;
  const file = token && (token.file ?? files.get(token.input));
  return (
    placeInTemplate(originalError, files) ?? (file ? locationAt({ file, text: token.input }, token.begin) : undefined)
  );
}

function describeLiquidError(
  error: Error,
  { sawSecret, filters, diagnose, expression, files }: Circumstances,
  isInTemplate: boolean,
): [string, string?] {
  const cause = causeOf(error);
  const message = cause.message.replace(/(, file:.*)?, line:\d+, col:\d+$/s, '');
  const filter = /^undefined filter: (.*)/.exec(message)?.[1];
  // Filters such as where_exp read a value as an expression.
  const input = (error as Partial<LiquidError>).token?.input ?? '';
  const mayQuote = !sawSecret || (error.name !== 'RenderError' && (input === expression || files.has(input)));
  if (filter !== undefined && mayQuote) return [`there is no filter '${filter}'`, didYouMean(filter, filters)];
  if (cause.name === 'InternalUndefinedVariableError' && mayQuote) {
    const written = (error as LiquidError).token.getText();
    const known = sawSecret ? undefined : diagnose(message.replace(/^undefined variable: /, ''), isInTemplate);
    return known
      ? [known.message, known.details.hint]
      : [`'${written}' has no value`, "'| default: VALUE' gives it one"];
  }
  const isAboutText =
    (mayQuote && /^(Parse|Tokenization)Error$/.test(error.name)) || /^('\w+' |this is |only numbers)/.test(message);
  return [sawSecret && !isAboutText ? 'it failed, and the reason is not shown because it may hold a secret' : message];
}

export function failureFrom(error: unknown, circumstances: Circumstances): unknown {
  if (!(error instanceof Error)) return error;
  const cause = causeOf(error);
  if (cause instanceof Failure) return cause;
  const used = circumstances.location;
  const place = placeInTemplate(error, circumstances.files);
  const location = place ? { ...place, trail: [`rendered at ${formatLocation(used)}`, ...(used.trail ?? [])] } : used;
  const limit = LIMIT_MESSAGES.find(([pattern]) => pattern.test(cause.message))?.[1];
  if (limit) return new LimitExceeded(limit, { location });
  const [message, hint] = describeLiquidError(error, circumstances, place !== undefined);
  const aboutSecret = circumstances.sawMissingSecret
    ? `a secret that it reads was not supplied; ${SUPPLY_IT}`
    : undefined;
  return new (place ? TemplateFailure : Failure)(message, { location, hint: hint ?? aboutSecret });
}
