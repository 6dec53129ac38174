// What a `validate_cmd` judges: a staged file that it names, or else the change in its place.
import { type Command, Failure, type PlanContext, type Resource, type WriteFile } from '../../../src/sdk/index.ts';
import { catalogCommand, shellQuote } from '../../shared/commands/command-line.ts';
import type { Params } from './schema.ts';

export interface Checks {
  validate?: WriteFile['validate'];
  /** For new content, once it is in place. */
  judge?: Command;
  /** The same for a link or a removal, which Puppet never checks. */
  entryJudge?: Command;
}

export function checksOf(
  resource: Resource,
  path: string,
  {
    validate_cmd: check,
    validate_replacement: placeholder = '%',
  }: Pick<Params, 'validate_cmd' | 'validate_replacement'>,
  { catalog, isSecret }: PlanContext,
): Checks {
  if (check === undefined) return {};
  // A checker tends to quote the line that it objects to.
  const commandOf = (line: string): Command =>
    catalogCommand(resource, line, { showOutput: isSecret(path) ? 'never' : undefined });
  if (check.includes(placeholder)) return { validate: (staged) => commandOf(withPath(check, placeholder, staged)) };
  const judge = commandOf(check);
  return { judge, entryJudge: catalog.fromPuppet ? undefined : judge };
}

/** For what is neither a file nor a link. */
export function beyondJudging(refusal: string): Failure {
  return new Failure(`${refusal}: it could not be brought back if 'validate_cmd' failed`, {
    hint: "run once without 'validate_cmd', or remove it by hand",
  });
}

/** Quoted to suit the quotes that the placeholder stands in, so that the path stays one word and only text. */
function withPath(command: string, placeholder: string, path: string): string {
  const [first = '', ...rest] = command.split(placeholder);
  let before = first;
  return rest.reduce((built, piece) => {
    const open = before.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|(['"]).*/gs, '$1').replace(/[^'"]/g, '');
    before += piece;
    return `${built}${shellQuote(path) === path ? path : open + shellQuote(path) + open}${piece}`;
  }, first);
}
