import { closeSync, openSync, readdirSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { readOwnFile, removeOwnFile } from '../host/files/own-files.ts';
import { stagingPathFor, type Writer } from '../host/files/writer.ts';
import type { StateDirectory } from './state.ts';

/** Notes where a temporary file is about to be, so that the run after a kill removes it whatever its catalog. */
export class StagingRecord {
  private readonly file: string;
  private fd: number | undefined;
  private noted = '';

  constructor(private readonly directory: StateDirectory) {
    this.file = join(directory.path, 'staging');
  }

  clear(writer: Writer): void {
    this.directory.attempt(() => {
      const [line = ''] = readOwnFile(this.file)?.split('\n') ?? [];
      if (/^".*"$/.test(line)) writer.discard(stagingPathFor(JSON.parse(line) as string));
      const unfinished = readdirSync(this.directory.path).filter((name) =>
        /^(staging|(backup|\w+\.(json|yaml))\.tmp)$/.test(name),
      );
      for (const name of unfinished) removeOwnFile(join(this.directory.path, name));
    });
  }

  expect(path: string): void {
    const staging = stagingPathFor(path);
    if (staging === this.noted) return;
    this.noted = staging;
    this.directory.attempt(() => {
      this.fd ??= openSync(this.file, 'w', 0o600);
      writeSync(this.fd, `${JSON.stringify(staging)}\n`, 0);
    });
  }

  close(): void {
    if (this.fd === undefined) return;
    closeSync(this.fd);
    this.directory.attempt(() => removeOwnFile(this.file));
  }
}
