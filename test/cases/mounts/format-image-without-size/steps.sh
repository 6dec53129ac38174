# An image that is missing or empty gets a hint.
touch /srv/empty.img
catalog site.yaml <<'END'
- { type: filesystem, title: /srv/empty.img, parameters: { fs_type: ext4 } }
- { type: filesystem, title: /srv/missing.img, parameters: { fs_type: ext4 } }
END
apply site.yaml; log | grep -c 'truncate --size'
