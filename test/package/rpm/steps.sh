# Installing, upgrading and erasing, on a host that has no Node. The agent performs the upgrade itself.
. ../helpers.sh; without_node
rpm --install "$PACKAGES"/first/*.rpm 2>&1 | grep -o 'libc.so.6(GLIBC_2.28)(64bit) is needed'
base_rpm; rpm --install "$PACKAGES"/first/*.rpm 2>/dev/null; rpms; rpm --verify catalog-agent && echo verified
echo "enabled units: $(find /etc/systemd -name 'catalog-agent*' | wc -l)"
systemctl --quiet enable catalog-agent.timer
echo old >/srv/conf
catalog site.yaml <<YAML
- { type: package, title: catalog-agent, parameters: { ensure: latest, provider: rpm, source: $(echo "$PACKAGES"/second/*.rpm) } }
- { type: file, title: /srv/conf, parameters: { content: new } }
YAML
apply site.yaml --show-diff; TOOL=catalog-agent apply site.yaml; rpms; systemctl is-enabled catalog-agent.timer
before=$(tree /var/lib/catalog-agent)
rpm --erase catalog-agent; show /usr/bin/agent /usr/lib/catalog-agent /usr/share/doc/catalog-agent
echo "enabled units: $(find /etc/systemd -name 'catalog-agent*' | wc -l)"
[[ $(tree /var/lib/catalog-agent) == "$before" ]] && echo "backups kept: $(find /var/lib/catalog-agent/backups -name '*.json' | wc -l)"
