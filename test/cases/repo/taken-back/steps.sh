# A commit stops being good only if its first run is taken back. An undo's commands do not get the URL.
git_site; motd_site one; commit_site; follow first
echo drift >/srv/motd; follow 'passing failure' --rollback --check false; $TOOL enable >/dev/null
motd_site two; echo '- { type: exec, title: /bin/touch /srv/made, parameters: { creates: /srv/made, undo: "env >/srv/env", provider: shell } }' >>/srv/site/site.yaml
commit_site; follow second; follow unchanged
CATALOG_REPO=https://dev:hunter22@127.0.0.1:1/site.git $TOOL undo >/dev/null; $TOOL enable >/dev/null; grep -c hunter22 /srv/env
mv /srv/site /srv/away; follow 'no server'
