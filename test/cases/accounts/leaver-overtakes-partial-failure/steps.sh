# A partial failure holds back no removal or lock of an account. The home waits for the command that was to save it.
userdb_user dora 7100; useradd -m ada; useradd bob; useradd cy
catalog site.yaml <<'YAML'
- { type: user, title: dora, parameters: { ensure: absent } }
- { type: exec, title: save, parameters: { command: /bin/cp -a /home/ada /srv/ada, creates: /srv/ada, require: "User[dora]" } }
- { type: user, title: ada, parameters: { ensure: absent, managehome: true, require: "Exec[save]" } }
- { type: user, title: bob, parameters: { expiry: "2001-01-01", require: "User[dora]" } }
- { type: user, title: cy, parameters: { password: "*", groups: [sudo], require: "User[dora]" } }
YAML
apply site.yaml; account ada; ls -d /home/ada; getent shadow bob | cut -d: -f8; id -nG cy
rm /etc/userdb/*; apply site.yaml; ls -d /srv/ada; show /home/ada
