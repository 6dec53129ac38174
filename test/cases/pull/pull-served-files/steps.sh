small_site
pinned
useradd -m -p '*' ada
served modules/app/host/both <<<host
served modules/app/common/both <<<common
served 'modules/app/common/50% #1?' <<<odd
served modules/app/common/deep/er <<<deep
served modules/app/common/skip.bak <<<skip
ln -s both $SITE/production/modules/app/common/link
served private/run.sh 750 <<<script
served modules/app/header <<<header
served modules/app/home/.ssh/authorized_keys <<<"ssh-ed25519 $A served"
served_catalog <<'END'
- type: File
  title: /srv/merged
  parameters:
    source: ["puppet:///modules/app/none", "puppet:///modules/app/host/", "puppet:///modules/app/common"]
    sourceselect: all
    recurse: true
    recurselimit: 1
    ignore: "*.bak"
- { type: File, title: /srv/run.sh, parameters: { source: "puppet://spare/private/run.sh", source_permissions: use } }
- { type: File, title: /srv/followed, parameters: { source: "puppet:///modules/app/common/link", links: follow } }
- { type: File, title: /srv/kept, parameters: { source: "puppet:///modules/app/header", replace: false } }
- { type: File, title: /srv/checked, parameters: { source: "puppet:///modules/app/header", validate_cmd: "/bin/grep -q header %" } }
- { type: Concat_file, title: /srv/whole }
- { type: Concat_fragment, title: part, parameters: { target: /srv/whole, source: ["puppet:///modules/app/none", "puppet:///modules/app/header"] } }
- { type: Tidy, title: /srv/merged, parameters: { recurse: true } }
- { type: File, title: /home/ada, parameters: { source: "puppet:///modules/app/home", recurse: remote, owner: ada } }
- { type: User, title: ada, parameters: { purge_ssh_keys: true } }
END
echo mine >/srv/kept
pull --noop
log File | grep -v Warning | sed 's/ (noop)$//' >/run/predicted
pull
log File | grep -v Warning | diff /run/predicted - && echo 'the dry run was right'
tree /srv
keys /home/ada/.ssh/authorized_keys
pull

echo '== a fragment that changes on the server is no drift'
served modules/app/header <<<'header 2'
pull
log Concat

echo '== without a server, only modules can be found'
catalog site.yaml <<<'- { type: file, title: /srv/run.sh, parameters: { source: "puppet:///private/run.sh" } }'
apply site.yaml
said "except by 'agent pull'"

echo '== a source that is never reached says nothing about keys, or about what to tidy'
useradd -m -p '*' bob
echo "ssh-ed25519 $A old" | put bob /home/bob/.ssh/authorized_keys
touch /home/bob/junk
served_catalog <<END
- { type: File, title: /home/bob, parameters: { source: ["puppet:///modules/app/host", "puppet:///modules/app/home"], recurse: remote } }
- { type: User, title: bob, parameters: { purge_ssh_keys: true } }
- { type: Ssh_authorized_key, title: new, parameters: { user: bob, type: ssh-ed25519, key: $B } }
- { type: Tidy, title: /home/bob, parameters: { recurse: 1, matches: [junk, both] } }
END
pull
keys /home/bob/.ssh/authorized_keys
ls /home/bob
