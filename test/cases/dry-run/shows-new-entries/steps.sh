# A reviewer sees what an account, a key or a job is granted, and what one that goes had.
site() {
  catalog site.yaml <<END
  - { type: group, title: ops, parameters: { gid: 2100 } }
  - { type: user, title: dan, parameters: { uid: 2004, gid: ops, groups: [shadow], shell: /bin/bash, managehome: true, password: "*" } }
  - { type: ssh_authorized_key, title: laptop, parameters: { user: dan, type: ssh-ed25519, key: $A, options: $1 } }
  - { type: cron, title: sync, parameters: { user: dan, command: /bin/true, minute: 5, environment: [TOKEN=abcdef] } }
END
  apply site.yaml
  log | sed -E 's/SHA256:\S+/FINGERPRINT/g'
}
site '[no-pty]'
site '!sensitive [restrict]'
site '[]'
catalog site.yaml <<<'  - { type: user, title: dan, parameters: { ensure: absent } }'
apply site.yaml --noop
grep ensure: "$LOG"
