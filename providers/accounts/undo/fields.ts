// Taking back a new home, uid, gid, comment or shell.
import { type Account, leftAlone, type SyncPlan } from '../../../src/sdk/index.ts';
import { hasHomeToMove, moveHome } from '../user/modify.ts';
import { renumber } from '../user/renumber.ts';
import { confirmNewUid, resumeReowning } from '../user/reown.ts';
import { fieldChange, usermod } from '../user/usermod.ts';
import { changedAccount, type Undoing } from './circumstances.ts';
import type { FieldSet } from './record.ts';

function* moveBack(account: Account, { from, to }: FieldSet, undoing: Undoing): SyncPlan {
  const { files } = undoing.host;
  const [moved, back] = [
    { ...account, home: String(to) },
    { ...account, home: String(from) },
  ];
  const exists = ({ home }: Account): boolean => files.entry(files.resolve(home)) !== undefined;
  if (account.home === from) {
    if (exists(back) || !exists(moved)) return;
    // usermod changes passwd before it moves the files, and an earlier undo was killed in between.
    yield { unreported: [usermod('home', moved)] };
  }
  if (hasHomeToMove(moved, back, undoing)) yield* moveHome(moved, back, undoing);
  else yield fieldChange('home', moved, back, usermod('home', back));
}

function* renumberBack(field: 'uid' | 'gid', account: Account, record: FieldSet, undoing: Undoing): SyncPlan {
  const { accounts, files } = undoing.host;
  const { name, sharesId, hadNewGid = [] } = record;
  const [from, to] = [Number(record.from), Number(record.to)];
  if (account[field] === from) yield* resumeReowning(field, account, undoing);
  else {
    const holder = field === 'uid' && !sharesId && accounts.localUserById(from);
    if (holder) throw leftAlone(`the uid of ${name}`, `${from} belongs to ${holder.name} now`);
    yield* renumber(field, account, { ...account, [field]: from }, { allowdupe: true }, undoing);
  }
  if (field === 'uid') yield* confirmNewUid({ ...account, uid: to }, undoing);
  for (const path of hadNewGid) {
    // The user may have put a link on the way since.
    const entry = files.locate(path) === path ? files.entry(path) : undefined;
    if (entry?.gid === from)
      yield { unreported: [{ kind: 'attributes', path, gid: to, isLink: entry.kind === 'link', undo: false }] };
  }
}

export function* takeBackField(record: FieldSet, undoing: Undoing): SyncPlan {
  const { name, field, from, to } = record;
  const account = changedAccount(name, undoing);
  if (!account) return;
  if (account[field] !== from && account[field] !== to)
    throw leftAlone(`the ${field} of ${name}`, 'it has changed since');
  const back = { ...account, [field]: from };
  if (field === 'uid' || field === 'gid') yield* renumberBack(field, account, record, undoing);
  else if (record.movesHome) yield* moveBack(account, record, undoing);
  else if (account[field] === to) yield fieldChange(field, account, back, usermod(field, back));
}
