# One cp duplicates many files for an undo. The few with an ACL or attributes keep them, and so they do if that cp fails.
mkdir -p /srv/{kept,gone,new}/d /run/bin
for n in {10..29}; do echo old | tee /srv/{kept,gone}/d/f$n >/dev/null; echo new >/srv/new/d/f$n; done
chown daemon:bin /srv/gone/d/f2{2,3}
setfacl -m u:daemon:r /srv/{kept,gone}/d/f20; setfacl -d -m g:bin:rx /srv/gone/d
for tree in kept gone; do setcap cap_net_raw=p /srv/$tree/d/f22; done
cat >/run/bin/cp <<'END'
#!/bin/sh
echo >>/run/copies
case "$*" in *--target-directory=*) [ -e /run/refuse ] && exit 1 ;; esac
exec /bin/cp "$@"
END
chmod +x /run/bin/cp; PATH=/run/bin:$PATH
describe() { find "$@" | sort | xargs getfattr --absolute-names -d -m - -e hex; find "$@" -printf '%p %m %U %G\n' | sort; }
catalog site.yaml <<'END'
- { type: file, title: /srv/kept, parameters: { ensure: directory, source: /srv/new, recurse: true } }
- { type: file, title: /srv/gone, parameters: { ensure: absent, force: true } }
END
kept=$(describe /srv/kept) all=$(describe /srv/{kept,gone})
there_and_back() {
  apply site.yaml --state-dir /srv/state; diff <(echo "$kept") <(describe /srv/kept) && cat /srv/kept/d/f20
  # As a killed undo leaves it.
  mkdir /srv/state/duplicates; touch /srv/state/duplicates/left
  $TOOL undo --noop --state-dir /srv/state >/dev/null; ls /srv/state/duplicates
  : >/run/copies
  $TOOL undo --state-dir /srv/state >/dev/null; echo "undo: exit $?"
  diff <(echo "$all") <(describe /srv/{kept,gone}) && cat /srv/{kept,gone}/d/f20
  [[ -e /srv/state/duplicates ]] || echo 'no duplicates are left'
  if (($(wc -l </run/copies) < 10)); then echo 'few runs of cp'; else echo 'a cp for each file'; fi
}
there_and_back
$TOOL enable --state-dir /srv/state >/dev/null; touch /run/refuse; there_and_back
