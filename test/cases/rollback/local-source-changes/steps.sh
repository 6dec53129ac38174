# A catalog that was taken back is tried again once the content of a local source changes, and not after a touch.
mkdir -p /srv/from/deep /srv/modules/app/files; echo 1 | tee /srv/one /srv/from/deep/file /srv/modules/app/files/part >/dev/null
catalog site.yaml <<'END'
- { type: file, title: /srv/copy, parameters: { source: [/srv/preferred, /srv/one] } }
- { type: file, title: /srv/tree, parameters: { source: /srv/from, recurse: true, ignore: "*.swp" } }
- { type: file, title: /srv/late, parameters: { source: /srv/missing } }
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, source: "puppet:///modules/app/part" } }
END
# attempt WHAT COMMAND...: whether the catalog, whose check always fails, is run or refused.
attempt() { "${@:2}" --rollback --check /bin/false >/dev/null; grep -q 'has not changed since' $LOG && echo "$1: refused" || echo "$1: tried"; }
after() { eval "$1"; attempt "$1" apply site.yaml --modulepath /srv/modules; }
after true
after 'touch /srv/one /srv/from/deep/{file,.swp,a.swp} /srv/modules/app/files/part'
after 'echo 2 >/srv/one'
after 'echo 2 >/srv/from/deep/file'
after 'mv /srv/from/deep/{file,renamed}'
after 'echo 2 >/srv/modules/app/files/part'
after 'touch /srv/missing'
after true
