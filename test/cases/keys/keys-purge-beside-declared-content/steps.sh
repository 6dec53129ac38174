# The lines that a file resource sets are declared, so a purge of the account succeeds and takes only the others.
real_key A; real_key B; useradd -m -p '*' ada; echo "ssh-ed25519 $B stray" | put ada /home/ada/.ssh/authorized_keys2
catalog site.yaml <<END
- { type: user, title: ada, parameters: { purge_ssh_keys: true } }
- { type: file, title: /home/ada/.ssh/authorized_keys, parameters: { owner: ada, content: "ssh-ed25519 $A ada\n" } }
END
apply site.yaml; apply site.yaml; login ada A; login ada B
