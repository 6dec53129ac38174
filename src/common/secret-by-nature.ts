// The names and texts that are secret without any mark.
import { nameOf } from './paths.ts';

const CREDENTIAL_NAME =
  /^(g?shadow|opasswd|smbpasswd|sasl_passwd|(.*\.)?ht(passwd|digest)|\.pgpass|\.netrc|[cp]h?ap-secrets|ssh_host_\w+_key|id_(rsa|dsa|ecdsa|ed25519)(_sk)?)$/;
/** The names of credential files and of their copies, such as `shadow-` and `id_rsa.old`. */
const SECRET_NAME = new RegExp(CREDENTIAL_NAME.source.replace(/\$$/, /(-|~|\.(?!pub$)[\w.-]+)?$/.source));
/** A private key, or an account's password hash, on a line of its own. */
const CREDENTIAL_LINE =
  /^[ \t]*(-----BEGIN [A-Z\d ]*(PRIVATE KEY( BLOCK)?|OpenVPN Static key V1)-----\r?$|PuTTY-User-Key-File-|AGE-SECRET-KEY-1|P(rivate|reshared)Key[ \t]*=[ \t]*[\w+/]{43}=|[\w.@-]+:\$\w+\$[^\s:]{16})/m;
const SECRET_TEXT =
  /\$(1|2[abxy]?|5|6|7|g?y|apr1|argon2\w*|scrypt|sha1|md5)\$[^\s:$]*\$[^\s:]{8}|\{S?(SHA\d*|MD5)\}[\w+/]{20}|PRIVATE KEY( BLOCK)?-----|grub\.pbkdf2\.|OpenVPN Static key|PuTTY-User-Key-File|AGE-SECRET-KEY-|^[ \t]*P(rivate|reshared)Key\s*=/m;
/** A password among a mount's options, in its user name or in its URL. */
const SECRET_IN_FSTAB = /(pass\w*|pwd?|secret|token|sas|key)=|user(name)?=[^\s,]*[%:]|:\/\/[^\s/]*:[^\s]*@|sshpass/i;

/** Password databases and private keys, whatever the catalog says of them. */
export function isSecretByNature(path: string, text = ''): boolean {
  const name = nameOf(path);
  return SECRET_NAME.test(name) || SECRET_TEXT.test(text) || (name.includes('fstab') && SECRET_IN_FSTAB.test(text));
}

/** Stricter than `isSecretByNature`, since a wrong guess would make a file such as `shadow.png` unreadable. */
export function isCredentialFile(name: string, text = ''): boolean {
  return CREDENTIAL_NAME.test(name) || CREDENTIAL_LINE.test(text);
}
