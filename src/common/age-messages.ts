// What the agent and its decrypting child say to each other, as JSON on pipes.

export const ARMOR = /^\s*-----BEGIN AGE ENCRYPTED FILE-----/;

export interface Request {
  keys: string[];
  /** In base64. */
  file: string;
}

export type Refusal = 'otherRecipient' | 'passphrase' | 'ssh' | 'damaged';

/** `plain` is in base64, and `badKey` is an index. The library's own messages may quote a key, so none is passed on. */
export type Reply = { plain: string } | { badKey: number } | { refusal: Refusal };
