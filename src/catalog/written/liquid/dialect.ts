// Liquid, set up to be strict, and to judge conditions as `when` does.
import { isAbsolute, join } from 'node:path';
import type * as Library from 'liquidjs';
import { MIB } from '../../../common/bytes.ts';
import { isMapping } from '../../../common/collections.ts';
import { isOn, isWithinBound } from '../comparisons.ts';
import { isTruthy } from '../where.ts';
import { areEqual } from './equality.ts';
import { addFilters, nonTextKind } from './filters.ts';
import { addListFilters } from './list-filters.ts';
import { addPasswordHash } from './password-hash.ts';
import { addSerialisers } from './serialisers.ts';
import { fileTags, strictTags } from './tags.ts';
import type { LiquidValues } from './values.ts';

export const RENDER_SECONDS = 5;
/** In characters and items of lists. */
export const WORKING_SIZE = 16 * MIB;

type Operator = (left: unknown, right: unknown) => boolean;

function contains(whole: unknown, part: unknown): boolean {
  if (Array.isArray(whole)) return whole.some((item) => areEqual(item, part));
  return isMapping(whole) ? Object.keys(whole).includes(String(part)) : String(whole ?? '').includes(String(part));
}

function operatorsOf({ toValue }: typeof Library): Library.Operators {
  const ordering =
    (bound: string): Operator =>
    (left, right) => {
      if (isOn('number', left) && isOn('number', right)) return isWithinBound('number', left, bound, right);
      throw new Error("only numbers can be compared; for versions there is the filter 'version_at_least'");
    };
  const truth = (value: unknown): boolean => isTruthy(toValue(value));
  return {
    '==': areEqual,
    '!=': (left: unknown, right: unknown) => !areEqual(left, right),
    contains,
    '<': ordering('below'),
    '<=': ordering('at_most'),
    '>': ordering('above'),
    '>=': ordering('at_least'),
    not: (value: unknown) => !truth(value),
    and: (left: unknown, right: unknown) => truth(left) && truth(right),
    or: (left: unknown, right: unknown) => truth(left) || truth(right),
  };
}

/** Liquid would print nothing, or the items run together. */
function outputText(value: unknown): string {
  const kind = nonTextKind(value);
  if (kind) throw new Error(`this is ${kind}, so it cannot be part of a text`);
  return String(value);
}

export const pathFrom = (directory: string, name: string): string => (isAbsolute(name) ? name : join(directory, name));

/** Liquid's only ways to a file. */
export interface TemplateFiles {
  read(file: string): string;
  engineIn(directory: string): Library.Liquid;
}

/** An engine for the templates in `directory`, to which the names in `include` and `render` are relative. */
export function createLiquid(
  library: typeof Library,
  values: LiquidValues,
  directory: string,
  { read, engineIn }: TemplateFiles,
): Library.Liquid {
  const liquid = new library.Liquid({
    root: directory,
    relativeReference: false,
    cache: true,
    // A missing file is left to `read`, whose error says more.
    fs: {
      resolve: pathFrom,
      existsSync: () => true,
      exists: async () => true,
      readFileSync: read,
      readFile: async (file) => read(file),
    },
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    groupedExpressions: true,
    ownPropertyOnly: true,
    operators: operatorsOf(library),
    outputEscape: (value) => outputText(library.toValue(value)),
    parseLimit: WORKING_SIZE,
    memoryLimit: WORKING_SIZE,
    renderLimit: RENDER_SECONDS * 1000,
  });
  addFilters(liquid);
  addListFilters(liquid, library);
  addSerialisers(liquid, values);
  addPasswordHash(liquid, values);
  for (const [name, tag] of Object.entries({ ...strictTags(library, values), ...fileTags(library, engineIn) }))
    liquid.registerTag(name, tag);
  return liquid;
}
