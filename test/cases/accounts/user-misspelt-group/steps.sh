# A group that cannot be joined must not cost the user the one that it replaces.
real_key A; groupadd sshusers; useradd -m -p '*' -G sshusers ada
printf 'UsePAM yes\nAllowGroups sshusers\n' >/etc/ssh/sshd_config
echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: user, title: ada, parameters: { groups: [sshuser], membership: inclusive } }
Y
login ada A; apply site.yaml; login ada A
