# Ageing that would shut out a declared key is not set. Ageing that does so already fails the key, unless PAM is told not to mind.
real_key A; useradd -m -p '*' deploy; chage -d "$(date -d '200 days ago' +%F)" deploy
echo "ssh-ed25519 $A ci" | put deploy /home/deploy/.ssh/authorized_keys
key="- { type: ssh_authorized_key, title: ci, parameters: { user: deploy, key: $A } }"
catalog key.yaml <<<"$key"
catalog site.yaml <<<"$key
- { type: user, title: deploy, parameters: { password_max_age: 90 } }"
apply site.yaml; said 'PAM would refuse its keys'; login deploy A
chage -M 90 deploy; apply key.yaml; login deploy A; $TOOL keys deploy | grep -o 'its password has expired'
chage -M -1 -d 0 deploy; apply key.yaml; login deploy A
echo '# with a password, its owner can change it at a terminal until the inactive days are over'
usermod -p '$6$salt$hash' deploy; chage -M 90 -d "$(date -d '200 days ago' +%F)" deploy; apply key.yaml; said 'only at a terminal'
chage -I 30 deploy; apply key.yaml
sed -i 's/pam_unix.so/& no_pass_expiry/' /etc/pam.d/common-account; apply key.yaml; login deploy A
