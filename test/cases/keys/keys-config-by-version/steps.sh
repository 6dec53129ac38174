# Wildcards in key paths, `Match Version` and a group-writable home depend on which sshd is installed.
# The stand-ins hold only a release, so the expected lines follow OpenSSH's source and not a login.
useradd -m -p "*" ada; mkdir -p /etc/ssh/keys/team /home/ada/.ssh; chmod 775 /home/ada
echo "ssh-ed25519 $A matched" >/etc/ssh/keys/team/ada; echo "ssh-ed25519 $B own" >/home/ada/.ssh/authorized_keys; chown -R ada: /home/ada
verdicts() {
  stand_in sshd <<<"# $1"; echo "$1"
  $TOOL keys ada --json 2>/dev/null | jq -r '.accounts[].files[] | .conditional as $some | .keys[] |
    "  \(.comment): \(if .problem then "refused" elif .doubt or $some then "in doubt" else "works" end)"' | grep . || echo '  not understood'
}
echo 'AuthorizedKeysFile .ssh/authorized_keys /etc/ssh/keys/*/%u' >/etc/ssh/sshd_config
verdicts 'OpenSSH_9.2p1 Debian-2'; verdicts 'OpenSSH_9.9p1'; verdicts 'OpenSSH_10.0p2'
printf '%s\n' 'Match Version OpenSSH_10.0*' 'AuthorizedKeysFile /etc/ssh/keys/team/%u' >>/etc/ssh/sshd_config
verdicts 'OpenSSH_9.9p1'; verdicts 'OpenSSH_10.0p2'; verdicts 'OpenSSH_10.1p1 Debian-1'
