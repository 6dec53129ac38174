# Many stars in a Match, and a long run of blanks in a line, do not keep a run from ending.
name=$(printf 'a%.0s' {1..32}); useradd -m "$name"
{ printf '# %*s.\n' 1000000 ''; echo "Match User $(printf '*a%.0s' {1..16})*b"; echo 'AuthorizedKeysFile none'; } >/etc/ssh/sshd_config
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: $name, key: $A } }"
apply site.yaml; grep -c "$A" "/home/$name/.ssh/authorized_keys"
