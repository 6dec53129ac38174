export interface Account {
  name: string;
  uid: number;
  gid: number;
  comment: string;
  home: string;
  shell: string;
  /** In /etc/passwd, so the shadow tools can change it. */
  local: boolean;
  /** Set on accounts that a dry run predicts; real ones are looked up with `Accounts.shadow`. */
  shadow?: Shadow;
}

export interface Shadow {
  hash: string;
  /** Days since 1970. 0 asks for a new password at the next login. */
  lastChange?: number;
  minDays?: number;
  maxDays?: number;
  warnDays?: number;
  inactiveDays?: number;
  /** Days since 1970. */
  expires?: number;
}

export interface Group {
  name: string;
  gid: number;
  members: string[];
  local: boolean;
}

/** Lines that begin with + or - pull in NIS entries and are no accounts themselves. */
function records(text: string, fieldCount: number): string[][] {
  return text
    .split('\n')
    .filter((line) => !/^[#+-]/.test(line))
    .map((line) => line.split(':'))
    .filter((fields) => fields.length >= fieldCount);
}

export function parsePasswd(text: string, local: boolean): Account[] {
  return records(text, 7).map(([name = '', , uid, gid, comment = '', home = '', shell = '']) => ({
    name,
    uid: Number.parseInt(uid ?? '', 10),
    gid: Number.parseInt(gid ?? '', 10),
    comment,
    home,
    shell,
    local,
  }));
}

export function parseGroup(text: string, local: boolean): Group[] {
  return records(text, 4).map(([name = '', , gid, members = '']) => ({
    name,
    gid: Number.parseInt(gid ?? '', 10),
    members: members.split(',').filter(Boolean),
    local,
  }));
}

export function parseShadow(text: string): (Shadow & { name: string })[] {
  const days = (field?: string): number | undefined => (field && Number(field) >= 0 ? Number(field) : undefined);
  return records(text, 8).map(([name = '', hash = '', last, min, max, warn, inactive, expires]) => ({
    name,
    hash,
    lastChange: days(last),
    minDays: days(min),
    maxDays: days(max),
    warnDays: days(warn),
    inactiveDays: days(inactive),
    expires: days(expires),
  }));
}
