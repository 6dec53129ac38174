# Passwords are not turned off behind a key that StrictModes rules out. A later mend of the home still counts.
real_key A; useradd -m -p '*' ada; useradd -m -p '*' bob; chmod 777 /home/ada /home/bob
catalog site.yaml <<END
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, key: $A } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $A } }
- type: file
  title: /etc/ssh/sshd_config.d/no-passwords.conf
  parameters: { content: "PasswordAuthentication no\n", require: "Ssh_authorized_key[ada]" }
- { type: file, title: /srv/after-bob, parameters: { content: x, require: "Ssh_authorized_key[bob]" } }
- { type: exec, title: /bin/chmod 755 /home/bob }
END
apply site.yaml; grep -c '^Error' "$LOG"
show /etc/ssh/sshd_config.d/no-passwords.conf /srv/after-bob; login bob A
