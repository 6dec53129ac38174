# One run has new wishes, their effects on unchanged resources, and real drift. Only the last is corrective.
catalog site.yaml <<END
- { type: group, title: app, parameters: { gid: 4001 } }
- { type: user, title: bob, parameters: { managehome: true, purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: gone, parameters: { user: bob, key: $A } }
- { type: host, title: gone, parameters: { ip: 192.0.2.1 } }
- { type: resources, title: host, parameters: { purge: true } }
- { type: file, title: /srv/of-app, parameters: { content: x, group: app } }
- { type: file, title: /srv/edited, parameters: { content: x, group: app } }
- { type: file, title: /srv/d, parameters: { ensure: directory, recurse: true, purge: true } }
- { type: file, title: /srv/d/gone, parameters: { content: x } }
- { type: file, title: /srv/m, parameters: { ensure: directory } }
- { type: file, title: /srv/m/hidden, parameters: { content: x } }
- { type: file, title: /srv/overwritten, parameters: { content: x } }
- { type: exec, title: always, parameters: { command: /bin/sh -c 'echo y >/srv/overwritten', before: "File[/srv/overwritten]" } }
- { type: exec, title: guarded, parameters: { command: /bin/touch /srv/made, creates: /srv/made } }
END
apply site.yaml
sed -i '/gone,/d; s/4001/4002/' site.yaml
echo '- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: mode=755 } }' >>site.yaml
echo "ssh-ed25519 $B intruder" >>/home/bob/.ssh/authorized_keys; echo y >/srv/edited; touch /srv/d/stray; rm /srv/made
apply site.yaml --report /run/report.json
jq -r '.changes[] | select(.corrective) | "\(.resource) \(.what)"' /run/report.json | sort
grep corrective "$LOG" | grep -o 'intruder\|stray\|gone' | sort
