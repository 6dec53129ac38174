# A revocation is carried out although its user, a group of that user, its directory and sshd's config all fail.
real_key A; useradd -m ada; install -d -o ada -m 700 /home/ada/.ssh
echo "ssh-ed25519 $A leaver" | install -o ada -m 600 /dev/stdin /home/ada/.ssh/authorized_keys2
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: leaver, parameters: { ensure: absent, user: ada, require: "User[ada]" } }
- { type: user, title: ada, parameters: { gid: nosuchgroup } }
- { type: group, title: crew, parameters: { gid: 0, members: [ada] } }
- { type: file, title: /home/ada/.ssh, parameters: { ensure: directory, owner: nosuchuser } }
- { type: file, title: /etc/ssh/sshd_config, parameters: { content: "AuthorizedKeysFile none\n", validate_cmd: "/bin/false %" } }
YAML
login ada A; apply site.yaml; login ada A
