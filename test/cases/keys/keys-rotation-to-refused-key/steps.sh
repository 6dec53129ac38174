# The only working key is not rotated to one that the host refuses. With a second good key declared, it is.
real_key A; real_key B; useradd -m ada; echo 'RequiredRSASize 3072' >/etc/ssh/sshd_config.d/size.conf
catalog old.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }"
catalog new.yaml <<<"- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $R } }"
apply old.yaml; apply new.yaml; said RequiredRSASize; login ada A
echo "- { type: ssh_authorized_key, title: desktop, parameters: { user: ada, key: $B } }" >>new.yaml
apply new.yaml; said RequiredRSASize; login ada A; login ada B
