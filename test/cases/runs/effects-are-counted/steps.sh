# The line before the summary counts things, each once, and says if they were rolled back.
echo old >/srv/edited; touch /srv/gone
useradd -m ada; printf 'ssh-ed25519 %s old\n' "$A" "$B" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
  - { type: file, title: /srv/new, parameters: { content: new, mode: "0600" } }
  - { type: file, title: /srv/edited, parameters: { content: new, mode: "0600", owner: nobody } }
  - { type: file, title: /srv/gone, parameters: { ensure: absent } }
  - { type: host, title: db, parameters: { ip: 10.0.0.1 } }
  - { type: user, title: ada, parameters: { purge_ssh_keys: true } }
  - { type: ssh_authorized_key, title: new, parameters: { user: ada, type: ssh-ed25519, key: $C } }
END
ending() { tail -n 2 "$LOG" | sed -E 's/ in [0-9.]+ s//'; }
apply site.yaml --noop; ending
apply site.yaml --report /run/report.json; ending
jq -c '.totals | [.created, .modified, .removed, .wouldCreate]' /run/report.json
apply site.yaml; ending
echo old >/srv/edited
apply site.yaml --rollback --check /bin/false; ending | head -n 1
