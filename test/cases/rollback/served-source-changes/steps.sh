# `agent pull` tries a catalog that was taken back again once a file on the server changes.
small_site; pinned
served modules/app/tree/deep/file <<<1; served modules/app/part <<<1
served_catalog <<'END'
- { type: File, title: /srv/tree, parameters: { source: "puppet:///modules/app/tree", recurse: true } }
- { type: Concat_file, title: /srv/whole }
- { type: Concat_fragment, title: part, parameters: { target: /srv/whole, source: "puppet:///modules/app/part" } }
END
# attempt WHAT COMMAND...: whether the catalog, whose check always fails, is run or refused.
attempt() { "${@:2}" --rollback --check /bin/false >/dev/null; grep -q 'has not changed since' $LOG && echo "$1: refused" || echo "$1: tried"; }
attempt first pull
served modules/app/part <<<1; attempt 'the same content' pull
served modules/app/tree/deep/file <<<2; attempt 'a file of the tree' pull
served modules/app/part <<<2; attempt 'the fragment' pull
ls -A /srv
