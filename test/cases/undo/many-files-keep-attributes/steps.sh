# Among many plain entries, which need no cp each, the few with an ACL or attributes keep them. So they do without Perl.
mkdir -p /srv/{kept,gone}/d{10..29} /run/bin /srv/new/d{10..29}
for n in {10..29}; do echo old | tee /srv/{kept,gone}/d$n/f >/dev/null; echo new >/srv/new/d$n/f; done
setfacl -m u:daemon:r /srv/{kept,gone}/d20/f; setfacl -d -m g:bin:rx /srv/{kept,gone}/d21
for tree in kept gone; do setcap cap_net_raw=p /srv/$tree/d22/f; done
printf '#!/bin/sh\necho >>/run/copies; exec /bin/cp "$@"\n' >/run/bin/cp; chmod +x /run/bin/cp
describe() { find "$@" | sort | xargs getfattr --absolute-names -d -m - -e hex; find "$@" -printf '%p %m\n' | sort; }
catalog site.yaml <<'END'
- { type: file, title: /srv/kept, parameters: { ensure: directory, source: /srv/new, recurse: true } }
- { type: file, title: /srv/gone, parameters: { ensure: absent, force: true } }
END
kept=$(describe /srv/kept) all=$(describe /srv/{kept,gone})
there_and_back() {
  apply site.yaml; diff <(echo "$kept") <(describe /srv/kept) && cat /srv/kept/d20/f
  undo; diff <(echo "$all") <(describe /srv/{kept,gone}) && cat /srv/{kept,gone}/d20/f
}
PATH=/run/bin:$PATH there_and_back
(($(wc -l </run/copies) < 25)) && echo 'few runs of cp'
$TOOL enable >/dev/null; rm /usr/bin/perl; there_and_back
