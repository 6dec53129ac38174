# shellcheck shell=bash
# For the guides that log in. It gives the host a running sshd, and no keys or accounts of this machine's own.

for name in alice bob deploy; do userdel -r "$name" 2>/dev/null; done
getent passwd | cut -d: -f6 | while read -r home; do rm -f "$home"/.ssh/authorized_keys{,2}; done
rm -f /etc/ssh/sshd_config.d/*
mkdir -p /run/sshd
ssh-keygen -A >/dev/null
# Refusals are expected here, and must not get this address blocked.
/usr/sbin/sshd -T | grep -q ^persourcepenalties && echo 'PerSourcePenalties no' >>/etc/ssh/sshd_config
/usr/sbin/sshd
await test -s /run/sshd.pid

fingerprint_of() { ssh-keygen -lf - <<<"ssh-ed25519 $1" | cut -d' ' -f2; }
# How `person` names a key.
short_hash_of() { printf %s "$1" | sha256sum | cut -c-8; }

# page_key NAME BLOB: nobody has the private half of a key on a page, since readers paste those. So the transcript gets
# the fresh pair /run/key-NAME in its place, and `script` turns what is printed of that back into the page's key.
page_key() {
  local blob form
  ssh-keygen -q -t ed25519 -N '' -C "$1" -f "/run/key-$1"
  blob=$(cut -d' ' -f2 "/run/key-$1.pub")
  sed -i "s|$2|$blob|g" "${transcript:?}"
  for form in echo fingerprint_of short_hash_of; do echo "s|$($form "$blob")|$($form "$2")|g"; done >>/run/page-keys.sed
}
script() { command script "$@" | sed -f /run/page-keys.sed; }

# over_ssh USER KEYNAME COMMAND...: runs it through that sshd.
over_ssh() {
  ssh -n -F none -o BatchMode=yes -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null \
    -o KexAlgorithms=curve25519-sha256 -i "/run/key-$2" "$1@127.0.0.1" "${@:3}" 2>/dev/null
}

# lets_in USER:KEYNAME...: prints those that can log in, on one line.
lets_in() {
  local pair
  for pair; do over_ssh "${pair%:*}" "${pair#*:}" true >/dev/null && echo "$pair"; done | xargs
}

# after_each_apply COMMAND: adds what it prints to /run/seen, after each of the reader's `agent apply`.
after_each_apply() {
  stand_in agent <<SH
$(declare -f over_ssh lets_in)
\$TOOL "\$@"
status=\$?
[[ \$1 != apply ]] || { $1; } >>/run/seen
exit \$status
SH
}
