/** One node of a YAML document. A list or a mapping is followed by its members, and then by an `end`. */
export interface YamlNode {
  /** `nothing` stands where a document, a key or a value is left out altogether. */
  kind: 'scalar' | 'alias' | 'list' | 'mapping' | 'nothing' | 'end';
  /** An offset in the text. */
  start: number;
  /** A scalar's text, or the name that an alias refers to. */
  value?: unknown;
  isPlain?: boolean;
  /** With `!!` for YAML's own. */
  tag?: string;
  anchor?: string;
}

export type NextNode = () => YamlNode;

export const END: YamlNode = { kind: 'end', start: 0 };
