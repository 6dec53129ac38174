# `absent` removes every copy however it is spelled; all other lines stay byte for byte.
useradd -m ada; mkdir /home/ada/.ssh; file=/home/ada/.ssh/authorized_keys
padded=$(node -e 'const b = Buffer.from(process.argv[1], "base64");
  console.log(Buffer.concat([b.subarray(0, 11), Buffer.from([0, 0, 0, 4, 0]), b.subarray(15)]).toString("base64"))' "$R")
printf '# caf\xe9\r\n  ssh-ed25519\t%s  hers \r\nno-pty ssh-rsa %s one\nrsa-sha2-512 %s two\nnot a key' "$B" "$R" "$padded" >$file
printf '%s\n' "ssh-rsa $R" "ssh-ed25519 $C by name" "ssh-ed25519 $C its copy" >${file}2; chown -R ada: /home/ada
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: old, parameters: { ensure: absent, user: ada, type: rsa, key: $R } }
- { type: ssh_authorized_key, title: by name, parameters: { ensure: absent, user: ada } }
YAML
predicts site.yaml; log; show ${file}2
printf '# caf\xe9\r\n  ssh-ed25519\t%s  hers \r\nnot a key' "$B" | cmp - $file && echo 'the rest is intact'
apply site.yaml
