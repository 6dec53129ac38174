import { didYouMean, nameOf, type Resource, unique } from '../../../src/sdk/index.ts';

/** The files that a `target` which names none may stand for: those of the same base name, and all that are the nearest typo. */
export function likelyTargets(target: string, wholes: readonly Resource[]): { meant: Resource[]; hint?: string } {
  const hintAmong = (among: readonly Resource[]): string | undefined =>
    didYouMean(
      target,
      among.flatMap(({ title, name }) => [title, name]),
    );
  const near = wholes.filter((whole) => hintAmong([whole]));
  // Of several that are equally near, the first is suggested.
  const nearest = near.filter((whole) => hintAmong([whole, ...near]) === hintAmong([whole]));
  const namesakes = wholes.filter(({ name }) => nameOf(name) === target.split('/').at(-1));
  const [namesake] = namesakes;
  const hint = hintAmong(near) ?? (namesake && `did you mean '${namesake.name}'?`);
  return { meant: unique([...nearest, ...namesakes]), hint };
}
