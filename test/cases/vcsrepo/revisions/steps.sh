# A working copy goes from a tag to a branch and a commit, follows a rewritten branch, and is taken back.
release v1; release v2
working_copy 'revision: nowhere'; apply site.yaml; show /srv/app
working_copy 'revision: v1, depth: 1'; predicts site.yaml; cat /srv/app/version
mv /srv/origin /srv/away; apply site.yaml; mv /srv/away /srv/origin
working_copy 'ensure: latest, revision: main'
apply site.yaml --noop; git -C /srv/app tag
apply site.yaml; cat /srv/app/version
git -C /srv/origin reset -q --hard v1; release v3
apply site.yaml; cat /srv/app/version
undo; cat /srv/app/version; $TOOL enable >/dev/null
working_copy "revision: '$(git -C /srv/origin rev-parse 'v1^0')'"; apply site.yaml; cat /srv/app/version
