/** The parameters of a User that other types read. */
export interface DeclaredUser {
  ensure?: string;
  uid?: number;
  gid?: string;
  groups?: string[];
  membership?: string;
  home?: string;
  purge_ssh_keys?: boolean | string[];
}

export function purgesKeys({ purge_ssh_keys: purge = false }: DeclaredUser): true | string[] | undefined {
  return purge === true || (purge !== false && purge.length > 0) ? purge : undefined;
}
