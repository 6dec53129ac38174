# What sshd refuses is never written, in a drop-in either. What is valid only together is.
new=/etc/ssh/sshd_config.d/60-site.conf
setting() { echo "- { type: sshd_config, title: $1, parameters: { value: $2, target: $new } }"; }
{ setting AuthorizedKeysCommand /bin/true; setting MaxSessions many; setting AuthorizedKeysCommandUser nobody; } | catalog site.yaml
apply site.yaml; said "$new line 3"; cat $new
setting HostKey /etc/ssh/missing | catalog site.yaml
apply site.yaml; said 'no hostkeys'
setting Banner '"none\nPermitRootLogin yes"' | catalog site.yaml
apply site.yaml
# A host with no keys yet can be set up, but sshd's arguments have the last word.
rm /etc/ssh/ssh_host_*
echo 'SSHD_OPTS="-o MaxAuthTries=9"' >/etc/default/ssh
{ setting MaxAuthTries 3; setting UseDNS no; } | catalog site.yaml
apply site.yaml; said '/etc/default/ssh overrules it'; cat $new
