# Keys go where the run's own setting has sshd look, and a malformed key holds that setting back.
real_key A; useradd -m ada
echo "ssh-ed25519 $A ada" | put ada /home/ada/.ssh/authorized_keys
site() {
  catalog site.yaml <<END
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, type: ssh-ed25519, key: $1 } }
- { type: sshd_config, title: AuthorizedKeysFile, parameters: { value: /etc/ssh/keys/%u } }
- { type: file, title: /etc/ssh/keys, parameters: { ensure: directory } }
END
}
site "${A:0:40}"; apply site.yaml; said 'it may take away the key file'; grep -c /etc/ssh/keys /etc/ssh/sshd_config
site "$A"; apply site.yaml; keys /etc/ssh/keys/ada; login ada A
apply site.yaml
