// Asks the server for files' metadata before their resources' turns, a few at a time.
import type { Connection, Reply } from './connection.ts';

const CONNECTIONS = 3;
/** For fewer, the handshakes cost more than the waiting does. */
const FEWEST = 20;

/**
 * It only ever spares a request. Its connections are its own, and it gives up at the first trouble, so whatever
 * goes wrong does so again in a resource's turn, where it is retried and reported.
 */
export class ReadAhead {
  private readonly waiting: Set<string>;
  private readonly replies = new Map<string, Promise<Reply | undefined>>();
  private readonly ending = new AbortController();

  /** `paths` are in the order in which they will be wanted. */
  constructor(paths: Set<string>, connect: () => Connection | undefined, stop: AbortSignal) {
    this.waiting = paths;
    if (paths.size < FEWEST) return;
    for (let count = 0; count < CONNECTIONS; count++) {
      const connection = connect();
      if (connection) void this.askOver(connection, AbortSignal.any([stop, this.ending.signal]));
    }
  }

  /** Undefined if the caller must ask. */
  async take(path: string): Promise<Reply | undefined> {
    const reply = this.replies.get(path);
    this.waiting.delete(path);
    this.replies.delete(path);
    return reply;
  }

  /** Asks no more, and forgets what has not been taken. */
  end(): void {
    this.waiting.clear();
    this.replies.clear();
    this.ending.abort();
  }

  private async askOver(connection: Connection, stop: AbortSignal): Promise<void> {
    for (const path of this.waiting) {
      this.waiting.delete(path);
      const reply = connection.send({ path, accept: 'application/json', isOptional: true }, stop).then(
        (answer) => (answer.status === 200 || answer.status === 404 ? answer : undefined),
        () => undefined,
      );
      this.replies.set(path, reply);
      if (!(await reply)) this.waiting.clear();
    }
    connection.close();
  }
}
