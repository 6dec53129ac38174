// A secret that is declared and left empty awaits its value from outside. A catalog may test for it, but not use it.

import { isMapping } from '../../common/collections.ts';
import { mapMembers } from '../../common/key-order.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import { hasSensitivePart } from './data.ts';

export const SUPPLY_IT = "give it with --vars or in a data file; for one that is optional, use 'when' or '| default:'";

export function isBlank(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

/** With null in each blank secret, since empty text is what a failed command or an unset variable of the shell gives. */
export function withBlankSecretsMissing(value: unknown): unknown {
  if (isSensitive(value)) return isBlank(value.__pvalue) ? markSensitive(null) : value;
  if (!hasSensitivePart(value)) return value;
  return isMapping(value)
    ? mapMembers(value, withBlankSecretsMissing)
    : (value as unknown[]).map(withBlankSecretsMissing);
}

export function holdsMissingSecret(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return (
    (isSensitive(value) && [value.__pvalue].flat().includes(null)) || Object.values(value).some(holdsMissingSecret)
  );
}
