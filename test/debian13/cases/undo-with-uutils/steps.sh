# With the coreutils of uutils, a run and its undo keep every ACL and attribute, and add none from a directory's default.
for tool in cp ls ln stat env nice mkfifo cat date; do ln -sf coreutils /usr/bin/$tool; done
mkdir -p /srv/{kept,gone/sub,new}
for n in {1..6}; do echo old | tee /srv/{kept,gone}/f$n >/dev/null; echo new >/srv/new/f$n; done
echo old | tee /srv/kept/{tight,big} >/srv/gone/$'\xff'
setfacl -m u:daemon:r /srv/{kept,gone}/f1 /srv/kept/{tight,big} /srv/gone/$'\xff'; setfattr -n user.note -v 1 /srv/{kept,gone}/f2 /srv/gone
chmod 444 /srv/{kept,gone}/f2; setcap cap_net_raw=p /srv/kept/f3 cap_net_raw=p /srv/gone/f3
setfacl -d -m g:bin:rx /srv/{kept,gone}; chown daemon /srv/kept
serve; head -c 2M /dev/zero >/run/www/big
describe() { find "$@" | sort | xargs getfattr --absolute-names -d -m - -e hex; find "$@" -printf '%p %m %U %G\n' | sort; }
catalog site.yaml <<'E'
- {type: file, title: /srv/kept, parameters: {ensure: directory, source: /srv/new, recurse: remote}}
- {type: file, title: /srv/kept/tight, parameters: {content: new, mode: "0600"}}
- {type: file, title: /srv/kept/big, parameters: {source: "http://127.0.0.1:8080/bare/big"}}
- {type: file, title: /srv/gone, parameters: {ensure: absent, force: true}}
E
kept=$(describe /srv/kept/{f?,big}) all=$(describe /srv/{kept,gone})
for state in /srv/state /run/state; do
  apply site.yaml --state-dir $state
  diff <(echo "$kept") <(describe /srv/kept/{f?,big}) && cat /srv/kept/f1
  getfacl -cpE /srv/kept/tight | xargs; ls -A /srv/kept | xargs
  undo --state-dir $state
  diff <(echo "$all") <(describe /srv/{kept,gone}) && cat /srv/{kept,gone}/f1
done
