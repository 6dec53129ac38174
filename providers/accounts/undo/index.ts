// Taking back changes to users and groups. Homes and key files are entries like any other.
import type { Undo } from '../../../src/sdk/index.ts';
import { takeBackCreation } from './created.ts';
import { takeBackField } from './fields.ts';
import { takeBackGroupCreation, takeBackGroupRemoval, takeBackRenumbering } from './groups.ts';
import { takeBackGroups, takeBackMembers } from './memberships.ts';
import type { AccountRecord } from './record.ts';
import { takeBackRemoval } from './removed.ts';
import { noteOwnersOn } from './run-places.ts';
import { takeBackShadow } from './shadow.ts';

export const undoAccounts: Undo = {
  beforeUnmount: noteOwnersOn,
  takeBack(stored, circumstances, context) {
    const record = stored as AccountRecord;
    const undoing = { ...context, circumstances };
    context.host.accounts.refreshGroups();
    switch (record.did) {
      case 'create user':
        return takeBackCreation(record, undoing);
      case 'remove user':
        return takeBackRemoval(record, undoing);
      case 'set field':
        return takeBackField(record, undoing);
      case 'set shadow':
        return takeBackShadow(record, undoing);
      case 'set groups':
        return takeBackGroups(record, undoing);
      case 'set members':
        return takeBackMembers(record, undoing);
      case 'create group':
        return takeBackGroupCreation({ ...record, gid: Number(circumstances.outcome ?? record.gid) }, undoing);
      case 'remove group':
        return takeBackGroupRemoval(record, undoing);
      case 'renumber group':
        return takeBackRenumbering(record, undoing);
    }
  },
};
