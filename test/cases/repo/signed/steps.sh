# Only a commit by an allowed signer is applied, and that holds for the last good one too.
git_site; for name in ada eve; do ssh-keygen -q -t ed25519 -N '' -f /run/$name; done
git -C /srv/site config gpg.format ssh
allow() { echo "dev $(cat "/run/$1.pub")" >/run/signers; }
signed() { follow "$1" --allowed-signers /run/signers; }
allow ada; motd_site one; commit_site; follow 'no signers'
echo drift >/srv/motd; signed unsigned
motd_site two; commit_site -S/run/ada; signed ada
motd_site three; commit_site -S/run/eve; echo drift >/srv/motd; signed eve; said 'no SSH signature by a key in /run/signers'
: >/run/signers; echo drift >/srv/motd; signed 'ada removed'
allow eve; signed 'eve allowed'
