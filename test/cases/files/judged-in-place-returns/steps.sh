# What a check in place rejects is put back exactly, with or without backups. No refresh stays owed, and the history does not have it.
mkdir /srv/conf.d; cd /srv/conf.d; echo good | tee content copied whole removed >/dev/null; echo bad >/srv/bad; ln -s content link
chown daemon content; chmod 640 content; setfacl -m u:bin:r content; touch -d 2020-01-01 content
state() { tree /srv/conf.d; getfacl -p /srv/conf.d/content; stat -c %Y /srv/conf.d/content; }
state >/run/before; cd /run
stand_in check <<<'echo run >>/run/checks; echo "line 1 is bad"; ! grep -qR bad /srv/conf.d && test -e /srv/conf.d/removed'
both='validate_cmd: /run/bin/check, notify: "Exec[reload]"'
catalog site.yaml <<END
- { type: file, title: [/srv/conf.d/content, /srv/conf.d/new], parameters: { content: bad, owner: root, mode: "0600", $both } }
- { type: file, title: /srv/conf.d/copied, parameters: { source: /srv/bad, backup: false, $both } }
- { type: file, title: [/srv/conf.d/link, /srv/conf.d/enabled], parameters: { ensure: link, target: /srv/bad, $both } }
- { type: file, title: /srv/conf.d/removed, parameters: { ensure: absent, $both } }
- { type: concat_file, title: /srv/conf.d/whole, parameters: { $both } }
- { type: concat_fragment, title: part, parameters: { target: /srv/conf.d/whole, content: bad } }
- { type: exec, title: /bin/true }
- { type: file, title: /srv/other, parameters: { content: x } }
- { type: exec, title: reload, parameters: { command: /bin/touch /run/loaded, refreshonly: true } }
END
apply site.yaml --noop; show /run/checks
apply site.yaml; log '^Error' | grep -o 'the .*, so [^:]*' | sort; log 'line 1 is bad' | wc -l; wc -l </run/checks
state | diff /run/before -
undo; show /srv/other; $TOOL enable >/dev/null
apply site.yaml --no-backup; state | diff /run/before -
jq -c .owed /var/lib/catalog-agent/state.json; show /run/loaded; ls /var/lib/catalog-agent | grep -c unjudged
$TOOL restore --list | grep -c conf.d
