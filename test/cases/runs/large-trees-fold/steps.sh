# Many changes in one tree are one line. A few are listed, and so is all that has a say in access.
mkdir -p /srv/from/sub /srv/small /srv/home/.ssh
touch /srv/from/{1..50} /srv/small/{a,b} /srv/home/{1..45} /srv/home/.ssh/authorized_keys
catalog site.yaml <<'END'
  - { type: file, title: /srv/to, parameters: { ensure: directory, source: /srv/from, recurse: true } }
  - { type: tidy, title: /srv/small, parameters: { recurse: true, backup: true } }
END
lines() { log '^(File|Tidy)' | sed -E 's/(absent -> directory).*/\1/'; }
apply site.yaml --noop; lines
apply site.yaml --noop --verbose; log 'absent -> file' | wc -l
apply site.yaml --noop --log-format json; grep -c '"to":"file"' "$LOG"
apply site.yaml --report /run/report.json; lines; jq '.changes | length' /run/report.json
undo; log '^File'; $TOOL enable >/dev/null
catalog owner.yaml <<'END'
  - { type: file, title: /srv/from, parameters: { ensure: directory, recurse: true, owner: nobody } }
  - { type: file, title: /srv/home, parameters: { ensure: directory, recurse: true, purge: true } }
END
apply owner.yaml; lines
