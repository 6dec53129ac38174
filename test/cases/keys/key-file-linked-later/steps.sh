# sshd reads a key's target through a link that requires the key.
real_key A; useradd -m -p '*' ada
catalog site.yaml <<END
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A, target: /home/ada/.ssh/managed } }
- { type: file, title: /home/ada/.ssh/authorized_keys, parameters: { ensure: link, target: managed, require: "Ssh_authorized_key[laptop]" } }
END
apply site.yaml; apply site.yaml; login ada A
