# Edited files, one of them written with its user's rights, come back with their ACL, attributes and times.
useradd -m ada; KEYS=/home/ada/.ssh/authorized_keys; echo "ssh-ed25519 $A old" | put ada $KEYS
setfacl -m u:daemon:r $KEYS; setfattr -n user.origin -v laptop $KEYS; touch -d 2020-02-02T02:02:02Z $KEYS
describe() { getfattr --absolute-names -d -m 'user|acl' $KEYS; stat -c '%Y %a %U' $KEYS /etc/issue; cat $KEYS /etc/issue; }
before=$(describe); grep -c laptop <<<"$before"
catalog site.yaml <<YAML
- { type: ssh_authorized_key, title: new, parameters: { user: ada, type: ssh-ed25519, key: $B } }
- { type: file_line, title: banner, parameters: { path: /etc/issue, line: Welcome } }
YAML
apply site.yaml; setfattr -x user.origin $KEYS
undo; [[ $(describe) == "$before" ]] && echo 'as before'
