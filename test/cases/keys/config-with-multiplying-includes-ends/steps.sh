# Twelve files that each include the next ten times fail the key.
useradd -m ada
for n in {1..12}; do echo "Include $(printf "$((n + 1)).conf %.0s" {1..10})" >"/etc/ssh/$n.conf"; done
echo 'Include 1.conf' >/etc/ssh/sshd_config
catalog site.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }"
apply site.yaml; said 'files are included'
