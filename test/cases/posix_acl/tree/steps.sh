# A tree gets its ACL after its group and files. Links, mounts and a declared mode are spared, and an undo restores it.
mkdir -p /srv/team/{disk,odd}; chmod 2750 /srv/team; mount -t tmpfs none /srv/team/disk
touch /srv/outside /srv/team/disk/file "/srv/team/odd/it's"$'\n\\\xff'; ln -s /srv/outside /srv/team/link
getfacl -Rnp /srv/team >/run/before
catalog site.yaml <<'END'
- type: posix_acl
  title: /srv/team
  parameters: { recursive: true, permission: ['g:team:rwX', 'mask::rwX', 'd:g:2200:7'] }
- { type: file, title: /srv/team/private, parameters: { content: x, mode: '0600' } }
- { type: group, title: team, parameters: { ensure: present, gid: 2200 } }
END
predicts site.yaml; apply site.yaml
stat -c %a /srv/team /srv/team/private
getfacl -cp /srv/team/odd/it* | xargs
getfacl -sp /srv/outside /srv/team/disk{,/file}
undo; getfacl -Rnp /srv/team | diff /run/before -
