# expected.txt was recorded from Puppet 7.23.
# An entry is found by its first name and its type. Hashed entries, and other types of key, stay.
printf '%s\n' '# mine' "git,old-alias ssh-ed25519 $B" 'git ssh-rsa AAAArsa' "|1|c2FsdA==|aGFzaA== ssh-ed25519 $C" \
  "gone ssh-ed25519 $D" "other,gone ssh-ed25519 $D" "bare,alias ssh-ed25519 $E" >/etc/ssh/ssh_known_hosts
apply site.json; grep -v '^# HEADER' /etc/ssh/ssh_known_hosts
stat -c '%n %a' /srv/known_hosts; grep -v '^# HEADER' /srv/known_hosts
apply site.json
ssh-keygen -F '[db]:2222' -f /etc/ssh/ssh_known_hosts | grep -v '^#'
