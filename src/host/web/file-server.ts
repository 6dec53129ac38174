// A Puppet server's files, as plans see them. src/features/pull/files.ts speaks the protocol.

/** A file, directory or link on the server. */
export interface ServedEntry {
  kind: 'file' | 'directory' | 'link';
  /** How messages name it. */
  source: string;
  /** Only meaningful if the request asked for `permissions`. */
  uid: number;
  gid: number;
  mode: number;
  /** Only a file has a digest. */
  digest?: { algorithm: string; hex: string };
  /** Only a link has a target. */
  target?: string;
  /** What is in a directory, if the request asked for a `tree`. Each name is one component of a path. */
  children: Map<string, ServedEntry>;
  /** Writes a file's content to a private file. Throws, and leaves nothing, unless it has its digest. */
  saveAs(file: string): Promise<void>;
}

export interface SourceRequest {
  source: string;
  /** The title of the resource that asks. A static catalog has the answer under that title. */
  title?: string;
  followLinks: boolean;
  permissions?: boolean;
  tree?: { limit?: number; ignore?: string[] };
}

export interface FileServer {
  /** Undefined only if the server says that there is no such source. A tree is whole, or an error. */
  describe(request: SourceRequest): Promise<ServedEntry | undefined>;
  /** Says what `describe` is likely to be asked, in order, so that it can ask ahead. */
  expect?(requests: SourceRequest[], stop: AbortSignal): void;
  /** The tree that `describe` last gave for a source, or null for "no such source". Undefined if it gave neither. */
  knownTree(source: string): ServedEntry | null | undefined;
}
