# A new account with processes, later files or a later password is locked and kept, and goes once that is seen to.
catalog site.yaml <<'YAML'
- { type: user, title: [ada, bob, cy, dan], parameters: { managehome: true, groups: [sudo], password: $6$1$first } }
- { type: user, title: app, parameters: { system: true } }
- { type: file, title: /etc/app, parameters: { ensure: directory, owner: app } }
- { type: user, title: eve }
YAML
apply site.yaml
busy ada >/dev/null; sleeper=$!
echo mine >>/home/bob/.profile; echo 'cy:$6$2$hers' | chpasswd -e; touch /etc/app/data; install -o eve /dev/null /var/tmp/notes
undo; log '^Error' | sed 's/^Error: undo of run 1: //'
getent shadow ada bob cy dan | cut -d: -f1,2,8; getent group sudo | grep -cE 'ada|bob|cy'; ls -d /home/{ada,bob,cy,dan} 2>/dev/null
kill $sleeper; wait $sleeper; cp /etc/skel/.profile /home/bob; rm /etc/app/data /var/tmp/notes
undo 1; getent passwd ada bob cy app eve | cut -d: -f1; show /home/{ada,bob}
