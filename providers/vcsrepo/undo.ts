import { leftAlone, type Undo } from '../../src/sdk/index.ts';
import { contentsOf, removing } from './clone.ts';
import { allWork } from './local-work.ts';
import { checkOut } from './move.ts';
import { ownership } from './owners.ts';
import { create } from './plan.ts';
import { isCommitId, Repository } from './repository.ts';
import type { VcsRecord } from './undo-record.ts';

export const undo: Undo = {
  async *takeBack(stored, _circumstances, context) {
    const { host } = context;
    const record = stored as VcsRecord;
    const { path } = record;
    if (host.files.resolve(path) !== path) throw leftAlone(path, 'a link now leads elsewhere');
    const repository = new Repository(path, record.did === 'clone' ? {} : record.params, host);

    if (record.did === 'remove') {
      if (await repository.isOfSource()) return;
      const { branch, commit } = record.from;
      const revision = isCommitId(commit) ? (branch ?? commit) : undefined;
      yield* create(new Repository(path, { ...record.params, revision }, host), context);
      if (revision && repository.exists()) {
        const position = await repository.position();
        if (position.commit !== commit) yield* checkOut(repository, position, record.from);
      }
      return;
    }
    if (record.did === 'clone' && contentsOf(path, host).length === 0) return;
    if (!repository.exists()) throw leftAlone(path, 'it is no longer a git repository');
    if (record.did === 'own') return yield* ownership(repository, () => record.spared, record.to);
    if (record.did === 'clone') {
      const work = await allWork(repository);
      if (work.length > 0) throw leftAlone(path, `it has local work: ${work.join('; ')}`);
      return yield { what: 'ensure', from: 'present', to: 'absent', actions: [removing(path, record.made, host)] };
    }
    const position = await repository.position();
    if (position.commit === record.from.commit && position.branch === record.from.branch) return;
    if (position.commit !== record.to) throw leftAlone(path, 'it has moved to another commit since');
    yield* checkOut(repository, position, record.from, 'save it, and undo again');
  },
};
