import type { Problem } from '../common/problem.ts';
import { readCompiled, unwrapCompiled } from './compiled.ts';
import type { DeclaredCatalog } from './declaration.ts';
import { parseSource } from './parse.ts';
import { requireUtf8, type Source } from './source.ts';
import { type ExpansionOptions, expandWritten } from './written/expand.ts';

/** Throws a Failure if the file cannot be parsed at all; lesser problems are added to `problems`. */
export function loadCatalog(source: Source, options: ExpansionOptions, problems: Problem[]): DeclaredCatalog {
  const { document, refuseRepeatedKeys } = parseSource(source);
  const body = unwrapCompiled(document);
  const compiled = body && readCompiled(document, body, problems);
  if (!compiled?.fromPuppet) requireUtf8(source);
  if (compiled) return { ...compiled, stamp: source.stamp };
  refuseRepeatedKeys?.();
  const { catalog, selfContained } = expandWritten(document, options, problems);
  return selfContained ? { ...catalog, stamp: source.stamp } : catalog;
}
