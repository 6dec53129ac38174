/** The words for true and false, in catalogs as in YAML 1.1. */
export const BOOLEAN_WORD = /^(?:(true|yes|on)|false|no|off)$/i;

/** The value of one of those words. Undefined for any other text. */
export function booleanOf(text: string): boolean | undefined {
  const found = BOOLEAN_WORD.exec(text);
  return found ? found[1] !== undefined : undefined;
}
