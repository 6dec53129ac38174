# Edits to sshd's config and to group membership count in the same run, whichever type makes them.
real_key A; real_key B; useradd -m -p '*' ada; useradd -m -p '*' bob; useradd -m -p '*' cyd
mkdir /etc/ssh/by-exec; echo "ssh-ed25519 $B stray" >/etc/ssh/by-exec/cyd; touch /etc/ssh/sshd_config.d/line.conf
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: "\${{ u }}", for_each: { u: [ada, bob, cyd] }, parameters: { user: "\${{ u }}", key: $A } }
- { type: user, title: [ada, bob, cyd], parameters: { purge_ssh_keys: true } }
- { type: file_line, title: store, parameters: { path: /etc/ssh/sshd_config.d/line.conf, line: "AuthorizedKeysFile /etc/ssh/by-line/%u" } }
- type: augeas
  title: match
  parameters:
    context: /files/etc/ssh/sshd_config
    changes: [set Match/Condition/Group sftp, set Match/Settings/AuthorizedKeysFile /etc/ssh/by-augeas/%u]
- { type: group, title: sftp, parameters: { members: bob } }
YAML
predicts site.yaml; find /etc/ssh/by-* /home/{ada,bob,cyd} -type f ! -name '.*' | sort
cat >>site.yaml <<'YAML'
- type: exec
  title: late edit
  parameters: { command: "/usr/bin/printf 'Match User cyd\\nAuthorizedKeysFile /etc/ssh/by-exec/%%u\\n' >/etc/ssh/sshd_config.d/z.conf", creates: /etc/ssh/sshd_config.d/z.conf }
YAML
apply site.yaml; for name in ada bob cyd; do login $name A; done; login cyd B; apply site.yaml
