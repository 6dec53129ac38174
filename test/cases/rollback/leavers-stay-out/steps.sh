# A locked account stays locked, and a removed one stays removed with its home and its other files.
real_key A; real_key B; useradd -m -p '*' ada
useradd -m -p '*' bob; echo "ssh-ed25519 $A admin" | put root /root/.ssh/authorized_keys
for name in ada bob; do echo "ssh-ed25519 $B $name" | put $name /home/$name/.ssh/authorized_keys; done
install -o ada /dev/null /srv/of-ada
catalog site.yaml <<END
- { type: file, title: /srv/extra, parameters: { content: x } }
- { type: file, title: /srv/of-ada, parameters: { ensure: absent } }
- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }
- { type: user, title: bob, parameters: { expiry: "2001-01-01" } }
END
apply site.yaml --rollback --check /bin/false; said 'has been taken back.'; said 'took access away: User[ada]'; said 'took access away: User[bob]'
login ada B; login bob B; account ada; show /home/ada /srv/of-ada /srv/extra
