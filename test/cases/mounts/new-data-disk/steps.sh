# A blank disk is formatted, mounted and filled in one run, with no `require`. A disk that holds anything is never formatted.
truncate -s 32M /srv/new.img; disk used
catalog site.yaml <<'END'
- { type: file, title: /srv/data/app/log/README, parameters: { content: x, parents: true } }
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: /srv/new.img, fstype: ext4, options: loop } }
- { type: filesystem, title: /srv/new.img, parameters: { ensure: present, fs_type: ext4 } }
END
apply site.yaml --noop; apply site.yaml; apply site.yaml
mounted /srv/data; show /srv/data/app /srv/data/app/log/README
catalog other.yaml <<<'- { type: filesystem, title: /srv/used.img, parameters: { ensure: present, fs_type: ext2 } }'
apply other.yaml; blkid -p -o value -s TYPE /srv/used.img
undo 1; said 'never wipes'; mounted /srv/data; blkid -p -o value -s TYPE /srv/new.img
