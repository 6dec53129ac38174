# A key that a file_line puts in a purged file stays, so the two do not undo each other. Revoking that key fails.
useradd -m ada; install -d -o ada -m 700 /home/ada/.ssh; file=/home/ada/.ssh/authorized_keys
echo "ssh-ed25519 $C stray" | install -o ada -m 600 /dev/stdin $file
catalog site.yaml <<YAML
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: ssh_authorized_key, title: laptop, parameters: { user: ada, key: $A } }
- { type: file_line, title: backup key, parameters: { path: $file, line: "restrict ssh-ed25519 $B backup" } }
YAML
predicts site.yaml; keys $file; apply site.yaml
echo "- { type: ssh_authorized_key, title: backup, parameters: { ensure: absent, user: ada } }" >>site.yaml
apply site.yaml; said 'File_line[backup key]'
