# Plain files are overwritten and copied without a cp each. The others keep all that they have, and nothing is inherited.
mkdir -p /srv/{d,inherits} /run/state
for n in {10..69}; do echo old >/srv/d/f$n; done; echo old >/srv/inherits/f
setfacl -m u:daemon:r /srv/d/f20; setfacl -d -m u:bin:rw /srv/inherits
setcap cap_net_raw=p /srv/d/f21; setfattr -n trusted.note -v kept /srv/d/f22
describe() { find /srv -type f | sort | xargs getfattr --absolute-names -d -m - -e hex | grep .; }
setfattr -n trusted.late -v kept /srv/d/f68; after=$(describe)
# Another program gives a file an attribute after the agent has found it plain.
stand_in cp <<'END'
echo >>/run/copies
/bin/cp "$@"; status=$?
[[ $* == *fdinfo* && $(readlink /proc/$$/fd/*) == *f68* ]] && setfattr -n trusted.late -v kept /srv/d/f68
exit $status
END
for path in /srv/d/f* /srv/inherits/f; do echo "- { type: file, title: $path, parameters: { content: new } }"; done | catalog site.yaml
for state in /var/state /run/state; do
  setfattr -x trusted.late /srv/d/f68; sleep 0.05; : >/run/copies
  apply site.yaml --state-dir $state >/dev/null; grep -rlx new /srv | wc -l
  diff <(echo "$after") <(describe) && (($(wc -l </run/copies) < 25)) && echo 'the same attributes, with few runs of cp'
  $TOOL undo --state-dir $state >/dev/null; grep -rlx old /srv | wc -l
  diff <(echo "$after") <(describe) && echo 'the same after an undo'
  $TOOL enable --state-dir $state >/dev/null
done
