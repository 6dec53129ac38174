# A working copy has git's own refs and leaves its source's owner alone, and a tag that is on no branch is not local work.
release v1; git -C /srv/origin branch stable
git -C /srv/origin checkout -q --detach; release v2; git -C /srv/origin checkout -q main
working_copy 'revision: v2'; apply site.yaml
git -C /srv/app fetch -q origin main
git -C /srv/origin tag -d v2 >/dev/null
working_copy 'ensure: latest, revision: stable'; apply site.yaml
git -C /srv/app for-each-ref --format='%(refname)%(if)%(upstream)%(then) tracks %(upstream:short)%(end)'
working_copy 'ensure: absent'; apply site.yaml
working_copy 'revision: stable'; apply site.yaml; git -C /srv/app status -sb
working_copy 'group: daemon'; apply site.yaml; find /srv/origin -group daemon; find /srv/app ! -group daemon
(cd /srv/app && git checkout -q --detach && git commit -q --allow-empty -m Mine && git tag mine)
working_copy 'ensure: absent'; apply site.yaml; said 'unpushed commits'
