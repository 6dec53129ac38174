// What long work last said of itself, for a terminal's progress line. Like the trace, it belongs to the process.
export type ActivityListener = (line: string) => void;

let listener: ActivityListener | undefined;

/** Gives the function that ends the listening. */
export function listenToActivity(to: ActivityListener | undefined): () => void {
  const before = listener;
  listener = to;
  return () => {
    listener = before;
  };
}

/** Undefined unless someone is looking. */
export function activityListener(): ActivityListener | undefined {
  return listener;
}
