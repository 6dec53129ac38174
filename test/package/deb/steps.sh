# Installing, upgrading and purging, on a host that has no Node.
. ../helpers.sh; without_node
dpkg --install "$PACKAGES"/first/*.deb >/dev/null; installed catalog-agent
echo "enabled units: $(find /etc/systemd -name 'catalog-agent*' | wc -l), processes: $(pgrep -fc /usr/lib/catalog-agent)"
systemd-analyze verify /usr/lib/systemd/system/catalog-agent* && grep -h ^ExecStart /usr/lib/systemd/system/catalog-agent*
apply /usr/share/doc/catalog-agent/examples/site.json; mounted /srv/cache
echo old >/srv/conf; catalog site.yaml <<<'- { type: file, title: /srv/conf, parameters: { content: new } }'
TOOL=catalog-agent apply site.yaml
grep -cE '^(Node.js is licensed|js-yaml [0-9])' /usr/share/doc/catalog-agent/THIRD-PARTY-NOTICES.txt

echo '# A plug-in'
install -D -m 644 /usr/share/doc/catalog-agent/examples/plugins/environment-variable.mjs /etc/catalog-agent/plugins/variable.mjs
catalog variable.yaml <<<'- { type: environment_variable, title: EDITOR, parameters: { value: vi } }'
apply variable.yaml --plugin /etc/catalog-agent/plugins/variable.mjs; grep EDITOR /etc/environment

echo '# An upgrade and a purge leave state and settings'
echo AGENT_OPTIONS=--quiet >/etc/default/catalog-agent
kept() { tree /var/lib/catalog-agent; tree /etc/catalog-agent; show /etc/default/catalog-agent; }
before=$(kept)
systemctl --quiet enable catalog-agent.timer
dpkg --install "$PACKAGES"/second/*.deb >/dev/null; installed catalog-agent; systemctl is-enabled catalog-agent.timer
dpkg --purge catalog-agent >/dev/null; show /usr/bin/agent /usr/lib/catalog-agent
echo "enabled units: $(find /etc/systemd -name 'catalog-agent*' | wc -l)"
[[ $(kept) == "$before" ]] && echo 'all is kept'
dpkg --install "$PACKAGES"/first/*.deb >/dev/null; agent restore /srv/conf >/dev/null; show /srv/conf
