# One key on two lines with different options, and two names that swap keys, settle in one run.
useradd -m ada; mkdir -m 777 /home/ada/.ssh; file=/home/ada/.ssh/authorized_keys
printf '%s\n' "ssh-ed25519 $A old name" "ssh-ed25519 $B left" "ssh-ed25519 $C right" >$file; chmod 666 $file; chown -R ada: /home/ada
cat >site.yaml <<YAML
defaults: { ssh_authorized_key: { user: ada } }
resources:
  - { type: ssh_authorized_key, title: office, parameters: { key: $A, options: 'from="192.0.2.1"' } }
  - { type: ssh_authorized_key, title: backup, parameters: { key: $A, options: [restrict, 'command="a \"b\", c"'] } }
  - { type: ssh_authorized_key, title: left, parameters: { key: $C } }
  - { type: ssh_authorized_key, title: right, parameters: { key: $B } }
YAML
predicts site.yaml; keys $file; stat -c '%n %a %U' /home/ada/.ssh $file; apply site.yaml
