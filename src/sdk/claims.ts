// What a resource does to a path that the catalog alone can name.

export interface PathClaim {
  path: string;
  /**
   * `owns` the file, link or directory; `edits` part of a file; `mounts` a filesystem there; or makes a `home` there as a
   * side effect.
   */
  kind: 'owns' | 'edits' | 'mounts' | 'home';
  /** It takes the thing away. */
  absent?: boolean;
  linkTo?: string;
  /** It puts a directory in the place of a link that is there. */
  replacesLink?: boolean;
  /** It sets the whole content. */
  setsContent?: boolean;
  /** Text that it puts there, if that is known, or the sources that the text is copied from, or that a filesystem is made from. */
  text?: string;
  sources?: string[];
  /** No diff may show the content. That goes without saying if the resource has a sensitive parameter. */
  secret?: boolean;
  /** It reaches everything beneath too. */
  recursive?: boolean;
  /** For a filesystem: whether it will be mounted. Unless absent, nothing is written beneath it while it is not. */
  mounts?: boolean;
  /** For an edit that acts only if the file has something, such as a section, that another edit may add. */
  isConditional?: boolean;
}
