# No ACL makes sshd distrust a declared key, and a recursive one stays out of .ssh.
real_key A; useradd -g users bob; useradd -m -g users -p '*' ada; chmod 700 /home/ada
site() {
  catalog site.yaml <<END
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, type: ssh-ed25519, key: $A } }
- { type: posix_acl, title: /home/ada, parameters: { recursive: true, permission: ['group:adm:$1', 'mask::$1'] } }
END
}
site rwX; apply site.yaml; said 'would make /home/ada writable by others'; stat -c %a /home/ada
site rX; apply site.yaml; apply site.yaml
stat -c %a /home/ada{,/.ssh,/.ssh/authorized_keys} | xargs; login ada A
