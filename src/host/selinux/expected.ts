/** Well inside the kernel's limit for a command line. */
const MOST_CHARACTERS = 100_000;

/** The paths that will be asked about. A question costs a process, so one is asked for many. */
export class Expected {
  private readonly lists = new Map<string, { paths: readonly string[]; index: number }>();

  add(paths: readonly string[]): void {
    for (const [index, path] of paths.entries()) this.lists.set(path, { paths, index });
  }

  /** `path`, and those that are expected after it and are `wanted`. */
  along(path: string, wanted: (other: string) => boolean): string[] {
    const { paths = [], index = 0 } = this.lists.get(path) ?? {};
    const chosen = [path];
    for (let at = index + 1, size = 0; at < paths.length && size < MOST_CHARACTERS; at++) {
      const other = paths[at] ?? path;
      size += other.length;
      if (wanted(other)) chosen.push(other);
    }
    return chosen;
  }
}
