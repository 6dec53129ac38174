/** Throws if the file is TypeScript and this Node cannot strip its types. */
export function requireRunnable(file: string): void {
  if (!/\.[cm]?ts$/.test(file) || ('typescript' in process.features && process.features.typescript)) return;
  throw new Error(
    `${file} is TypeScript, which needs Node 22.18, or 23.6 or later, with type stripping on; this is Node ${process.versions.node}`,
  );
}
