// What the author of a simple type writes. These types are public, so they import nothing.

/** One parameter or property of a type. */
export interface Attribute {
  /** A kind of value; or the words that it may be; or a pattern that it must match. */
  type: 'text' | 'line' | 'word' | 'path' | 'integer' | 'boolean' | readonly string[] | RegExp;
  /** The sentence that documents it. */
  doc: string;
  /** It takes one value or a list of them, and always arrives as a list. */
  list?: boolean;
  /** For a list: its order does not matter. */
  unordered?: boolean;
  required?: boolean;
  default?: unknown;
  /** Its value is never shown, nor is any file that the resource writes. */
  secret?: boolean;
}

export type AttributeTable = Record<string, Attribute>;

type ItemOf<Type> = Type extends 'integer'
  ? number
  : Type extends 'boolean'
    ? boolean
    : Type extends readonly (infer Word)[]
      ? Word
      : string;
type ValueOf<A extends Attribute> = A extends { list: true } ? ItemOf<A['type']>[] : ItemOf<A['type']>;
type Values<Table extends AttributeTable> = {
  [Name in keyof Table]: Table[Name] extends { required: true } | { default: unknown }
    ? ValueOf<Table[Name]>
    : ValueOf<Table[Name]> | undefined;
};

/** What a type may see of the host. In a dry run, files appear as earlier resources would have left them. */
export interface HostView {
  /** The file's text, or undefined if there is no such file. */
  readFile(path: string): string | undefined;
  /** Undefined if nothing is there. Links are followed. */
  stat(
    path: string,
  ): { kind: 'file' | 'directory' | 'special'; mode: string; owner: string; group: string } | undefined;
  /** What the link at this path points to, or undefined if no link is there. */
  readLink(path: string): string | undefined;
  /** The sorted names in a directory; none if there is no such directory. */
  list(path: string): string[];
  /** Runs a command that changes nothing, in a dry run too. Any exit status is an answer. */
  query(argv: string[], options?: { input?: string }): Promise<{ status: number; stdout: string; stderr: string }>;
}

export interface Ownership {
  /** Octal, such as `0644`. */
  mode?: string;
  owner?: string;
  group?: string;
}

/** One thing for the agent to do. */
export type Operation =
  | ({ write: string; content: string } & Ownership)
  | ({ mkdir: string } & Ownership)
  | { link: string; target: string }
  | { remove: string }
  | { run: string[]; input?: string; timeout?: number };

type Operations = Operation[] | Promise<Operation[]>;
type Current<Properties extends AttributeTable> = { [Name in keyof Properties]?: unknown };
type Named<Parameters extends AttributeTable> = { name: string } & Values<Parameters>;
type Declared<Properties extends AttributeTable, Parameters extends AttributeTable> = Named<Parameters> &
  Partial<Values<Properties>>;

/** A type as a schema, `get` and `set`. It changes nothing itself: it returns operations, and the agent makes them. */
export interface ProviderDefinition<
  Properties extends AttributeTable = AttributeTable,
  Parameters extends AttributeTable = AttributeTable,
> {
  /** Its name in catalogs, such as `timezone`. */
  type: string;
  summary: string;
  /** What is compared with the host. */
  properties: Properties;
  /** What only says where or how. `name` is there unless given, and is the title by default. */
  parameters?: Parameters;
  /** The files that it writes, so that it waits for their directories and mounts, and purges spare them. */
  files?(resource: Declared<Properties, Parameters>): string[];
  /** References to what must come first if the catalog has it, such as `Package[tzdata]`. */
  after?(resource: Declared<Properties, Parameters>): string[];
  /** The properties as they are on the host, or undefined if the thing is not there. */
  get(
    resource: Declared<Properties, Parameters>,
    host: HostView,
  ): Current<Properties> | undefined | Promise<Current<Properties> | undefined>;
  /** Called if the thing is not there, or a declared property differs. `current` is what `get` returned. */
  set(
    resource: Named<Parameters> & Values<Properties>,
    host: HostView,
    current: Current<Properties> | undefined,
  ): Operations;
  /** Gives the type `ensure`. Called if that is `absent` and the thing is there. */
  remove?(resource: Declared<Properties, Parameters>, host: HostView, current: Current<Properties>): Operations;
  /** Called when a resource that it subscribes to has changed. */
  refresh?(resource: Declared<Properties, Parameters>, host: HostView): Operations;
}

/** Any definition, whatever its attributes. */
export type AnyDefinition = Pick<ProviderDefinition, 'type' | 'summary' | 'properties' | 'parameters'>;

/** Gives an editor the types of a definition's functions. The definition is checked when it is used. */
export function defineProvider<
  const Properties extends AttributeTable,
  const Parameters extends AttributeTable = Record<never, Attribute>,
>(definition: ProviderDefinition<Properties, Parameters>): ProviderDefinition<Properties, Parameters> {
  return definition;
}
