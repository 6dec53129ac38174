# A module and a ruleset. The kernel is shared, so modprobe and nft are stand-ins; the VM has the real ones.
stand_in_systemd; mount -t tmpfs modules /sys/module; mkdir -p /etc/modprobe.d; cd /run
stand_in modprobe <<'SH'
case $1 in
  -nv) echo insmod ;;
  -r) rm -r "/sys/module/$2" ;;
  *) ! grep -qs "^install $1 " /etc/modprobe.d/* && install -D /dev/null "/sys/module/$1/initstate" ;;
esac
SH
stand_in nft <<'SH'
if [[ $1 == list ]]; then echo 'table inet filter'; else ! grep -q wrong "${*: -1}"; fi
SH
cp /run/bin/* /usr/local/sbin; install /run/bin/nft /usr/sbin/nft; unit_file nftables.service WantedBy=sysinit.target
cat >site.yaml <<'YAML'
include: { library: [kernel_module, nftables_ruleset] }
variables: { module: present, firewall: present, table: filter }
resources:
  - { type: kernel_module, title: demo-net, parameters: { ensure: "${{ module }}", options: [a=1, b=2] } }
  - { type: nftables_ruleset, title: host, parameters: { ensure: "${{ firewall }}", content: "table inet ${{ table }} {}" } }
YAML
module() { echo "loaded: [$(ls /sys/module)]"; cat /etc/mod*.d/catalog-agent-* 2>/dev/null; }
apply site.yaml --noop; apply site.yaml; apply site.yaml; module; job_calls
apply site.yaml --var table=wrong; job_calls; tail -n 1 /etc/nftables.conf
apply site.yaml --var module=blacklisted --var table=other; module; job_calls
undo; $TOOL enable >/dev/null; module; job_calls
apply site.yaml --var module=absent --var firewall=absent; module; job_calls; show /etc/nftables.conf
