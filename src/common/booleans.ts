/** The words for true and false, in catalogs as in YAML 1.1. */
export const BOOLEAN_WORD = /^(?:(true|yes|on)|false|no|off)$/i;

/** Undefined for any other text. */
export function booleanOf(text: string): boolean | undefined {
  const found = BOOLEAN_WORD.exec(text);
  return found ? found[1] !== undefined : undefined;
}
