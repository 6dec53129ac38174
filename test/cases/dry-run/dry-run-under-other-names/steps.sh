# A dry run follows a change to the other names that binds give it, but cannot tell how an unmount propagates.
mkdir /srv/t; mount -t tmpfs tmpfs /srv/t; mount --make-shared /srv/t
mkdir -p /srv/t/{a,b}/inner /srv/{a-view,b-view,old,new}

echo '== the copy of a read-only bind may be writable'
mount --bind /srv/t/a /srv/a-view; mount --bind /srv/old /srv/t/a/inner
catalog site.yaml <<'YAML'
- {type: mount, title: /srv/t/a/inner, parameters: {ensure: mounted, device: /srv/new, fstype: none, options: 'bind,ro'}}
- {type: file, title: /srv/a-view/inner/file, parameters: {content: text, require: "Mount[/srv/t/a/inner]"}}
YAML
apply site.yaml --noop; said 'may change'; apply site.yaml >/dev/null
# It is with util-linux before 2.39.
[[ $(ls /srv/new) == "$(test -w /srv/a-view/inner && echo file)" ]] && echo 'the file is written if it is'
has_option /srv/t/a/inner ro

echo '== a copy goes from under what is stacked on it'
mount --bind /srv/t/b /srv/b-view; mount --make-slave /srv/b-view
mount --bind /srv/old /srv/t/b/inner; mount --make-private /srv/b-view/inner; mount --bind /srv/new /srv/b-view/inner
catalog site.yaml <<'YAML'
- {type: mount, title: /srv/t/b/inner, parameters: {ensure: absent}}
- {type: mount, title: /srv/b-view/inner, parameters: {ensure: absent, require: "Mount[/srv/t/b/inner]"}}
YAML
apply site.yaml --noop; said 'may change'; apply site.yaml
findmnt -rno TARGET | grep -cE '/b(-view)?/inner'

echo '== a file is under a bound file'
echo bound >/srv/one; touch /srv/other; mount --bind /srv/one /srv/other
catalog site.yaml <<'YAML'
- {type: mount, title: /srv/other, parameters: {ensure: absent}}
- {type: file, title: /srv/other, parameters: {ensure: file, content: "own\n"}}
YAML
predicts site.yaml
cat /srv/one /srv/other

echo '== a home that is moved and gets a new owner'
mkdir /srv/{disk,homes}; mount --bind /srv/disk /srv/homes; useradd -m ada
catalog site.yaml <<'YAML'
- {type: user, title: ada, parameters: {home: /srv/homes/ada, managehome: true, uid: 3000}}
- {type: file, title: /srv/disk/ada/.profile, parameters: {owner: ada, mode: '0600', require: "User[ada]"}}
YAML
predicts site.yaml
stat -c '%u %a' /srv/homes/ada/.profile
