# Local work stops a clone, an update and a removal, and is named. Only force discards it.
release v1
mkdir /srv/app; echo mine >/srv/app/notes
working_copy 'ensure: latest'; apply site.yaml; said 'files (notes)'
rm /srv/app/notes; apply site.yaml
echo new >/srv/origin/notes; release v2
(cd /srv/app && echo a >version && git commit -qam Mine && echo b >version && git stash -q && echo c | tee version >notes)
apply site.yaml; said 'edits (version); untracked files (notes); unpushed commits'
working_copy 'ensure: absent'; apply site.yaml; said 'stashes'; cat /srv/app/version
working_copy 'ensure: latest, force: true'; apply site.yaml; cat /srv/app/{version,notes}
git -C /srv/app stash clear
working_copy 'ensure: absent'; apply site.yaml; show /srv/app
undo; cat /srv/app/version
