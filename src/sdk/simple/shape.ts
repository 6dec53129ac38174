import * as v from 'valibot';
import { Failure } from '../../common/problem.ts';

/** Throws unless a value that a program handed us has this shape. The value is not quoted, as it may be a secret. */
export function requireShape<T>(schema: v.GenericSchema<unknown, T>, value: unknown, subject: string): T {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  const [, index, rest = path] = /^(\d+)(?:\.(.*))?$/.exec(path ?? '') ?? [];
  const whole = index === undefined ? subject : `item ${Number(index) + 1} of ${subject}`;
  const place = rest && rest !== index ? `${whole}: '${rest}'` : whole;
  if (issue.expected === 'never') throw new Failure(`${place} is unknown`);
  if (issue.input === undefined && path) throw new Failure(`${place} is missing`);
  const isWorded = issue.message.startsWith('must ');
  throw new Failure(`${place} ${isWorded ? issue.message : `must be of the type ${issue.expected?.toLowerCase()}`}`);
}
