# shellcheck shell=bash
# The example site as it is shipped, pulled from git. Then the library's defines that need a kernel or systemd.
# shellcheck source=/dev/null
. ./local-fleet.sh
cp -r /usr/share/doc/catalog-agent/examples/fleet /root/fleet
cd /root/fleet || exit
hostname web01
local_fleet "it's secret \"\$a\\"
ssh-keygen -q -t ed25519 -N '' -f /root/key-ada
sed -i "s|AAAAC3[^]]*|$(cut -d' ' -f2 /root/key-ada.pub)|" data/common.yaml
git init -qb main && git add -A && git -c user.name=ops -c user.email=ops@example.test commit -qm site
cd /opt/checks || exit

pull() { apply site.yaml --repo file:///root/fleet "$@"; }
get() { curl -sS --cacert /root/fleet/files/site.crt --resolve shop.example.test:443:127.0.0.1 "https://shop.example.test$1" 2>&1; }
tables() { nft list tables | xargs | grep . || echo none; }
taken_back() {
  agent undo >"$LOG" 2>&1
  echo $?
  agent enable >/dev/null
}

check 'a dry run of the fleet changes nothing' '2 none' "$(pull --noop) $(tables)"
check 'the fleet is pulled from git' '2 0' "$(pull --show-diff) $(count 's secret|PRIVATE KEY')"
await curl -fs http://127.0.0.1:9000/
check 'it serves a page and its application over TLS' 'Welcome to the shop|shop 16' "$(get /)|$(get /api/)"
check 'its disk, package, firewall and setting are there' 'ext4 1 1 10' \
  "$(findmnt -no FSTYPE /srv/data) $(dpkg-query -Wf '${Version}' vendor-runtime) $(nft list ruleset | grep -c 'dport 443') $(sysctl -n vm.swappiness)"
check 'its admin logs in by key, and has sudo' 'accepted root passwordauthentication no' \
  "$(login ada ada) $(runuser -u ada -- sudo -n id -un 2>/dev/null) $(sshd -T | grep ^passwordauth)"
check 'and then it changes nothing' 0 "$(pull)"
tail -n 1 "$LOG"
check 'an undo leaves only the filesystem' '4 none inactive' "$(taken_back) $(tables) $(systemctl is-active shop)"
grep -E '^(Error|Warning)' "$LOG"
hostname guest
rm /etc/catalog-agent/identity

# library TYPE TITLE PARAMETERS
library() {
  printf 'include: { library: %s }\nresources: [{ type: %s, title: %s, parameters: { %s } }]\n' "$1" "$1" "$2" "$3" >library.yaml
  apply library.yaml
}

library kernel_module nbd 'options: nbds_max=2' >/dev/null
check 'a module is loaded with its options' '0 2' "$(apply library.yaml) $(cat /sys/module/nbd/parameters/nbds_max)"
modprobe -r nbd
systemctl restart systemd-modules-load
check 'systemd loads it as at boot' 2 "$(cat /sys/module/nbd/parameters/nbds_max)"
check 'a blacklisted one goes and stays out' '2 refused' \
  "$(library kernel_module nbd 'ensure: blacklisted') $(modprobe nbd 2>/dev/null || echo refused)"
check 'an undo loads it again' '0 2' "$(taken_back) $(cat /sys/module/nbd/parameters/nbds_max)"
check 'an absent one goes' '2 0' "$(library kernel_module nbd 'ensure: absent') $(grep -c '^nbd ' /proc/modules)"
check 'a missing one fails, and is not left for the boot' '4 0' \
  "$(library kernel_module nonesuch '') $(find /etc/modules-load.d -name '*nonesuch*' | wc -l)"

rules() { library nftables_ruleset host "$1"; }
check 'a ruleset is loaded, and enabled' '2 table inet one enabled' \
  "$(rules 'content: "table inet one {}"') $(tables) $(systemctl is-enabled nftables)"
nft flush ruleset
check 'flushed rules come back' '2 table inet one' "$(apply library.yaml) $(tables)"
check 'nft keeps a wrong ruleset out' '4 table inet one' "$(rules 'content: "table inet two { wrong }"') $(tables)"
check 'a new ruleset replaces it until an undo' '2 table inet two 0 table inet one' \
  "$(rules 'content: "table inet two {}"') $(tables) $(taken_back) $(tables)"
check 'an absent ruleset leaves no rules' '2 none' "$(rules 'ensure: absent') $(tables)"

# shellcheck disable=SC2016 # the timer's shell expands it
library systemd_timer note 'on_calendar: yearly, command: "x=\"a\\\\b\"; printf %s \"$x ${x}\" >/run/note"' >/dev/null
systemctl start note.service
check "a timer waits, and its command is as it was written" 'waiting a\b a\b' "$(systemctl show -P SubState note.timer) $(cat /run/note)"
check 'an absent timer goes' '2 not-found' "$(library systemd_timer note 'ensure: absent') $(systemctl show -P LoadState note.timer)"
limit() { awk '/open files/ { print $4 }' "/proc/$(systemctl show -P MainPID cron)/limits"; }
check 'a drop-in is in force until an undo' '2 777 0 1024' \
  "$(library systemd_dropin cron.service/limits 'content: "[Service]\nLimitNOFILE=777\n"') $(limit) $(taken_back) $(limit)"
