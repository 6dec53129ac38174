# The old way in stays while the new one's group or key fails. The key of someone who is shut out holds nothing back.
real_key A; useradd -m bob
site() {
  catalog site.yaml <<END
- { type: sshd_config, title: AllowGroups, parameters: { value: [sshers] } }
- { type: sshd_config, title: PasswordAuthentication, parameters: { value: no } }
- { type: group, title: sshers, parameters: { ensure: present, gid: $1 } }
- { type: user, title: ada, parameters: { groups: [sshers], managehome: true, password: '*' } }
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, type: ssh-ed25519, key: $A, target: $2 } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, type: ssh-ed25519, key: ${A:0:40} } }
- { type: group, title: other, parameters: { ensure: present } }
END
}
written() { grep -cE '^(AllowGroups|PasswordAuthentication no)' /etc/ssh/sshd_config; }
sed -i /^PasswordAuthentication/d /etc/ssh/sshd_config; touch /srv/file
site 4 absent; apply site.yaml; said 'because Group[sshers] failed'; written
site 2200 /srv/file/keys; apply site.yaml; said 'because Ssh_authorized_key[ada] failed'; written
site 2200 absent; apply site.yaml; written; login ada A
