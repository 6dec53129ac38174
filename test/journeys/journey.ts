// What a journey is. All that it expects is written beforehand, and never recorded from the agent.

/** One thing that the catalog makes true of the host. Outputs are compared with each run of white space as one space. */
export interface Check {
  /** A shell command, which may use the cases' prelude. */
  look: string;
  /** What `look` prints once the catalog is applied. */
  applied: string;
  /** What it prints once the first run is undone, if that is to be checked. */
  undone?: string;
  drift?: Drift;
}

export interface Drift {
  /** A shell command that spoils the host. */
  by: string;
  /** What `look` then prints, and prints again once the repair is undone. */
  shows: string;
  /** The resource that repairs it. */
  resource: string;
  /** What `look` prints once the repair is undone, if that is not `shows`. */
  undone?: string;
}

export interface Journey {
  /** From the root of the repository, as are `plugins` and `uses`. */
  catalog: string;
  plugins?: string[];
  /** The other files or folders of examples/ that it is made from. */
  uses?: string[];
  /** A shell command that prepares the fresh host, in the folder of a copy of the catalog. */
  setup?: string;
  /** Variables that are handed over through a pipe. Their values must show nowhere. */
  secretVariables?: Record<string, string>;
  /** Other texts that must show nowhere. */
  secrets?: string[];
  /** The comments of the keys that it declares. */
  keys?: string[];
  /** A shell command that adds a doomed `resource` to the copy of the catalog, and what then shows that it was not applied. */
  mistake?: { by: string; resource: string; look: string; shows: string };
  checks: Check[];
}
