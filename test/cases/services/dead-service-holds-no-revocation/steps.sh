# A daemon that is dead after its start skips what requires it, but no revocation. It is started once, and its last words are shown.
useradd -m ada; echo "ssh-ed25519 $A ada" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
- { type: service, title: w, parameters: { ensure: running, provider: base, start: "echo port in 'use' | tee -a /run/starts", status: /bin/false, timeout: 0 } }
- { type: file, title: /srv/in-rotation, parameters: { ensure: file, require: "Service[w]" } }
- { type: ssh_authorized_key, title: ada, parameters: { ensure: absent, user: ada, key: $A, require: "Service[w]" } }
- { type: exec, title: /bin/true }
END
apply site.yaml; said 'port in use'; grep -c ^Error "$LOG"
wc -l </run/starts; show /srv/in-rotation; keys /home/ada/.ssh/authorized_keys
