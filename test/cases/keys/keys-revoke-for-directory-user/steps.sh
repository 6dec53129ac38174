# `ensure: absent` does not remove a directory account, so a key that stays in its shared file is a failure.
real_key B; useradd -m ada; userdb_user dora 5100; ops_keys B
catalog site.yaml <<Y
- { type: user, title: dora, parameters: { ensure: absent } }
- { type: ssh_authorized_key, title: dora, parameters: { ensure: absent, user: dora, key: $B } }
Y
login dora B; apply site.yaml; login dora B
