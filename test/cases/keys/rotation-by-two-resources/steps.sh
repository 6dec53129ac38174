# A revocation that requires a new key spares the last working key while sshd refuses the new one. Without that relationship it does not.
real_key A; useradd -m -p '*' ada; echo "ssh-ed25519 $A old" | put ada /home/ada/.ssh/authorized_keys
echo 'RequiredRSASize 3072' >/etc/ssh/sshd_config.d/size.conf
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $R } }
- { type: ssh_authorized_key, title: old, parameters: { user: ada, ensure: absent, require: 'Ssh_authorized_key[new]' } }
YAML
apply site.yaml; said 'the last working key of ada stays'; login ada A
sed -i 's/, require: .*/ } }/' site.yaml; apply site.yaml; login ada A
