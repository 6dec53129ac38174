export function isDebugging(): boolean {
  return (
    !/^(0|false|)$/.test(process.env.CATALOG_AGENT_DEBUG ?? '') ||
    process.argv.some((each) => /^--trace(=true)?$/.test(each))
  );
}

/** An error's stack frames, without its message, which is reported and redacted separately. */
export function stackOf(error: unknown): string[] | undefined {
  if (!isDebugging() || !(error instanceof Error)) return undefined;
  return error.stack?.slice(error.stack.indexOf(error.message) + error.message.length).match(/(?<=^ +)at .*/gm) ?? [];
}
