// Secrecy belongs to a file, since the diff of any edit shows the lines around it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { listOf } from '../common/collections.ts';
import { lineageOf, nameOf } from '../common/paths.ts';
import type { Catalog, Claim } from '../provider/contract.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'secret-files.json';
const SECRET_NAME =
  /^(g?shadow|opasswd|smbpasswd|\.?ht(passwd|digest)|\.pgpass|\.netrc|[cp]h?ap-secrets|ssh_host_\w+_key|id_(rsa|dsa|ecdsa|ed25519)(_sk)?)(-|~|\.(?!pub$)[\w.-]+)?$/;
const SECRET_TEXT =
  /\$(1|2[abxy]?|5|6|7|g?y|apr1|argon2\w*|scrypt|sha1|md5)\$[^\s:$]*\$[^\s:]{8}|\{S?(SHA\d*|MD5)\}[\w+/]{20}|PRIVATE KEY( BLOCK)?-----|PuTTY-User-Key-File|AGE-SECRET-KEY-|^\s*P(rivate|reshared)Key\s*=/m;
/** A password among a mount's options, in its user name or in its URL. */
const SECRET_IN_FSTAB = /(pass\w*|pwd?|secret|token|sas|key)=|user(name)?=[^\s,]*[%:]|:\/\/[^\s/]*:[^\s]*@|sshpass/i;

/** Password databases and private keys, whatever the catalog says of them. */
export function isSecretByNature(path: string, text = ''): boolean {
  const name = nameOf(path);
  return SECRET_NAME.test(name) || SECRET_TEXT.test(text) || (name.includes('fstab') && SECRET_IN_FSTAB.test(text));
}

interface Marked {
  files: Set<string>;
  /** Directories in which every file is secret. */
  trees: Set<string>;
  /** The record is there but cannot be used, so any file may be in it. */
  inDoubt: boolean;
}

/** The files that a resource has marked secret, in this run or an earlier one. A mark is never taken back. */
export class SecretFiles {
  private marked: Marked | undefined;
  /** A claim may lead on into its file, as an Augeas path does, so all that lies above one counts too. */
  private readonly above = new Set<string>();
  private unsaved = false;

  constructor(private readonly directory: StateDirectory) {}

  /** Call before the first change. */
  markDeclared(catalog: Catalog): void {
    const { paths } = catalog;
    for (const { path, kind, recursive } of paths.all.filter((claim) => hidesContent(claim, catalog))) {
      const fixedPart = path.replace(/\/[^/]*\*.*/s, '');
      if (kind === 'part' && fixedPart !== path) this.mark(fixedPart, 'trees');
      else for (const each of [path, paths.resolve(path, true)]) this.mark(each, recursive ? 'trees' : 'files');
    }
    this.save();
  }

  mark(path: string, set: 'files' | 'trees' = 'files'): void {
    const paths = this.load()[set];
    if (paths.has(path)) return;
    paths.add(path);
    this.above.clear();
    this.unsaved = true;
  }

  has(path: string): boolean {
    const { files, trees, inDoubt } = this.load();
    if (inDoubt || files.has(path) || isSecretByNature(path)) return true;
    if (this.above.size === 0) for (const file of files) for (const each of lineageOf(file)) this.above.add(each);
    return this.above.has(path) || (trees.size > 0 && lineageOf(path).some((each) => trees.has(each)));
  }

  save(): void {
    if (!this.unsaved) return;
    const { files, trees } = this.load();
    this.directory.write(FILE, { files: [...files], trees: [...trees] }, true);
    this.unsaved = false;
  }

  private load(): Marked {
    if (!this.marked) {
      const isThere = existsSync(join(this.directory.path, FILE));
      const stored = this.directory.read(FILE);
      const setOf = (value: unknown): Set<string> => new Set(listOf(value).map(String));
      this.marked = { files: setOf(stored?.files), trees: setOf(stored?.trees), inDoubt: isThere && !stored };
    }
    return this.marked;
  }
}

function hidesContent({ kind, secret, resource }: Claim, catalog: Catalog): boolean {
  if (kind !== 'entry' && kind !== 'part') return false;
  if (secret || resource.sensitive.length > 0) return true;
  return resource.provider?.builtFrom?.(resource, catalog).some(({ sensitive }) => sensitive.length > 0) === true;
}
