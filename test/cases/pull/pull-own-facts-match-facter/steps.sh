become_node
settings 'include_legacy_facts = true'
ip link add eth0 type veth peer name eth1
ip addr add 10.1.2.3/20 dev eth0
ip addr add 2001:db8:1::5/48 dev eth0 nodad
ip link set eth0 up
ip link set eth1 up
ip route add default via 10.1.0.1
mkdir -p /etc/facter/facts.d /var/cache/puppet/facts.d
echo both=synced >/var/cache/puppet/facts.d/z.txt
cd /etc/facter/facts.d || exit
printf 'twice=a\nboth=local\nUPPER=x=y\n' >a.txt
echo twice=b >b.txt
printf 'flag: yes\nletter: y\noctal: 0755\nnothing: ~\nnested: {a: ~, 1: [1.5, no]}\nday: 2020-01-02\nodd: [12e45, 1e3, 1.5e3, 1.5e+3, 0189, 1.2.3]\nclock: 12:30\nthousand: 1,000\n' >c.yaml
printf '#!/bin/sh\necho "{\\"list\\": [1]}"' | install /dev/stdin d.sh
echo 'echo bare=word' | install /dev/stdin e
echo '{"big": 12345678901234567890, "whole": 2.0}' >f.json
export FACTER_Variable=1

# What the manual says that the agent lacks, what moves by the second, and what depends on the machine's firmware.
unlike='^(augeas|ruby|partitions|hypervisors|dhcp|hardwareisa|processors\.(isa|speed)|mountpoints|lsbrelease|dmi|chassis|boardassettag|disks.*(serial|wwn))'
unlike+='|^(is_)?virtual|\.flags\.|uptime|load_averages|free|\.(used|available|capacity)'
# Facter has these only from lsb_release.
command -v lsb_release >/dev/null || unlike+='|^lsbdist(codename|description|id)'
flat() { jq -r 'paths(type != "object" and type != "array") as $path | "\($path | join(".")) = \(getpath($path) | tojson)"' | grep -vE "$unlike" | sort; }
facter --json --show-legacy --external-dir /etc/facter/facts.d --external-dir /var/cache/puppet/facts.d |
  jq 'del(.nothing, .path) | .nested.a = ""' | flat >/run/facter
strace -f -e trace=connect,sendto,sendmsg -o /run/calls $TOOL facts --no-facter >/run/own.json
flat </run/own.json | diff /run/facter - | grep '^[<>]' | sed 's/ = .*//'
echo "compared more than 100: $(($(wc -l </run/facter) > 100))"
grep -E '"(big|whole)"' /run/own.json
echo "network calls: $(grep -c 'AF_INET' /run/calls)"

echo '# A written catalog gets the same structured facts, and four of the flat ones'
$TOOL facts --written >/run/written.json
comm -13 <(flat </run/own.json) <(flat </run/written.json)
comm -3 <($TOOL facts --no-facter --set include_legacy_facts=false | jq -r '.networking | keys[]') <(jq -r '.networking | keys[]' /run/written.json)
jq -r '.fqdn, .networking.ip, .kernel' /run/written.json
