# A revocation fails when the key is also declared under another name, or is given by its fingerprint.
useradd -m ada; echo "ssh-ed25519 $A ci" | put ada /home/ada/.ssh/authorized_keys
catalog twice.yaml <<E
- { type: ssh_authorized_key, title: leaked, parameters: { user: ada, key: $A, ensure: absent } }
- { type: ssh_authorized_key, title: ci, parameters: { user: ada, key: $A } }
E
apply twice.yaml; said 'because Ssh_authorized_key[ci] declares it'
fingerprint=$(ssh-keygen -lf /home/ada/.ssh/authorized_keys | cut -d' ' -f2)
catalog print.yaml <<<"- { type: ssh_authorized_key, title: leaked, parameters: { user: ada, key: '$fingerprint', ensure: absent } }"
apply print.yaml; said 'is a fingerprint'
