# `Include ~/x` is not in /etc/ssh, a trailing slash names only a directory, and a drop-in may be masked by a link to /dev/null.
real_key A; useradd -m ada; mkdir '/etc/ssh/~' /etc/ssh/wrong /etc/ssh/right
echo 'AuthorizedKeysFile /etc/ssh/wrong/%u' | tee '/etc/ssh/~/extra' >/etc/ssh/plain
echo '"AuthorizedKeysFile" "/etc/ssh/ri"ght/%u' >'/etc/ssh/with space'; ln -s /dev/null /etc/ssh/sshd_config.d/10-masked.conf
echo "Include ~/extra plain/ 'with space'" >/etc/ssh/sshd_config.d/20-site.conf
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }"
apply site.yaml; said Warning; login ada A; find /etc/ssh/{right,wrong} -type f
