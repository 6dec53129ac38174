# A rollback does not bring back a purged key. With nothing else to take back, the catalog is not refused.
real_key A; real_key B; useradd -m -p '*' ada
printf '%s\n' "ssh-ed25519 $A ada" "ssh-ed25519 $B contractor" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<END
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, key: $A } }
END
apply site.yaml --rollback --check /bin/false; said 'not taken back, since it took access away: User[ada]'; said 'is refused until'
login ada A; login ada B
undo 1; login ada B
