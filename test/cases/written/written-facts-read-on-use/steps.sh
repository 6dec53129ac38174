# A catalog reads the facts that it uses and no others.
mkdir -p /etc/catalog-agent/facts.d; echo role=web >/etc/catalog-agent/facts.d/role.txt
reads() {
  catalog site.yaml <<<"- { type: notify, title: \"\${{ facts.$1 }}\" }"
  strace -f -o /run/trace -e trace=%file $TOOL validate site.yaml >/dev/null
  echo "$1:" $(grep -oE 'facts\.d|/sys/class/(net|dmi)|/sys/block|/proc/(cpuinfo|filesystems)|ssh_host|debian_version|"date"' /run/trace | sort -u)
}
for fact in hostname networking.fqdn kernelrelease os.family processors.count networking.interfaces.lo.ip site.role; do reads $fact; done
