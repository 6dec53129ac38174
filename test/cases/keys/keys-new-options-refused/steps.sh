# The only working line is overwritten with options that this host refuses.
real_key A; useradd -m -p '*' ada
echo "ssh-ed25519 $A laptop" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A, options: ['permitopen="db:postgress"'] } }
Y
login ada A; apply site.yaml; login ada A
