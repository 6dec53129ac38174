# What is left undone before an account holds back neither its purge nor its lock, but an outright failure does.
real_key A; useradd -m -p '*' ada; useradd -m -p '*' cy; useradd -u 2500 -G adm bo; mkdir /srv/old
for name in ada cy; do echo "ssh-ed25519 $A contractor" | put $name /home/$name/.ssh/authorized_keys; done
catalog site.yaml <<END
- { type: file, title: /srv/old, parameters: { ensure: absent, before: ["User[ada]", "User[bo]"] } }
- { type: exec, title: /bin/false, parameters: { before: "User[cy]" } }
- { type: user, title: ada, parameters: { purge_ssh_keys: true, shell: /bin/bash } }
- { type: user, title: bo, parameters: { uid: 2500, groups: [adm], shell: /usr/sbin/nologin, password: "!" } }
- { type: user, title: cy, parameters: { purge_ssh_keys: true } }
END
apply site.yaml; login ada A; login cy A; getent passwd ada bo | cut -d: -f1,7
