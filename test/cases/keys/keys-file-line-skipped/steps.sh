# The account's only declared key comes from a file_line that is skipped.
real_key A; real_key B; useradd -m -p '*' ada
echo "ssh-ed25519 $A old" | put ada /home/ada/.ssh/authorized_keys
catalog site.yaml <<Y
- { type: exec, title: /bin/false }
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: file_line, title: k, parameters: { path: /home/ada/.ssh/authorized_keys, line: "ssh-ed25519 $B new", require: "Exec[/bin/false]" } }
Y
apply site.yaml; login ada A; login ada B
