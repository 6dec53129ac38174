# augtool is not asked again about what it found in sync, until the file, the resource, a lens or the day changes.
run() {
  local result
  result=$(WRAP='strace -f --seccomp-bpf -qq -e trace=execve -o /run/started' apply site.yaml "${@:2}")
  grep -q '\["augtool"' /run/started && asked=asked || asked='not asked'
  echo "$1: ${result##*: }, $asked"
}
edit() { catalog site.yaml <<<"- { type: augeas, title: edit, parameters: { context: /files/etc/default/app, $1 } }"; }
settle_down() { { apply site.yaml && apply site.yaml; } >/dev/null; }
state=/var/lib/catalog-agent/state.json

echo 'DEBUG=1' >/etc/default/app
edit 'changes: [set DEBUG 0]'
run 'first run'
run 'dry run' --noop
run 'second run'
run 'third run'
run 'dry run' --noop
echo "journals: $(find /var/lib/catalog-agent/journal -type f | wc -l)"

touch -r /etc/default/app /run/time
echo 'DEBUG=2' >/etc/default/app
touch -r /run/time /etc/default/app
run 'other content of the same size and time'
cat /etc/default/app
rm /etc/default/app
run 'the file is gone'

edit 'changes: [set DEBUG hunter2]'
run 'another value'
settle_down
echo "the state holds the value: $(grep -c hunter2 $state)"

for shift in -90000000 180000000; do
  jq --argjson by $shift '.memory["augeas in sync"][] += $by' $state >/run/state && cat /run/state >$state
  run "the record's time moves by $shift ms"
done
echo "records left: $(jq '.memory["augeas in sync"] | length' $state)"

echo '(* upgraded *)' >>/usr/share/augeas/lenses/dist/shellvars.aug
run 'a lens changes'
run 'again'
mkdir -p /srv/lenses/inner
ln -s /srv/lenses/inner /srv/link
printf 'module Mine =\n let lns = Shellvars.lns\n' >/srv/lenses/mine.aug
AUGEAS_LENS_LIB=/srv/lenses run 'a lens comes by the environment'

edit 'changes: [set DEBUG 5], load_path: /srv/link/../, lens: Mine.lns, incl: /etc/default/app'
settle_down
run 'a lens of its own'
printf 'module Mine =\n let lns = Hosts.lns\n' >/srv/lenses/mine.aug
run 'that lens no longer fits'
run 'again'

edit 'changes: [set DEBUG 7], onlyif: get DEBUG == 6'
settle_down
run 'a condition that does not hold'
echo 'DEBUG=6' >/etc/default/app
run 'now it holds'

edit 'changes: [set DEBUG 7], force: true'
settle_down
run 'forced'

install -D /dev/stdin /root/.ssh/config <<<'Host old'
catalog site.yaml <<<'- { type: augeas, title: edit, parameters: { context: /files/root/.ssh/config, changes: [rm Host] } }'
HOME=/srv run "a lens looks in another home"
HOME=/root run "it looks in root's"
