# What has left is named by its define's instance, and an ACL's entry by itself.
mkdir /srv/shared
cat >site.yaml <<'END'
include: { library: person }
resources:
  - { type: person, title: bob, parameters: { sudo: passwordless } }
  - { type: posix_acl, title: /srv/shared, parameters: { permission: ['user:daemon:rwx', 'group:adm:rwx'] } }
END
apply site.yaml
sed -i "/title: bob/d; s/'user:daemon:rwx', //; s/group:adm:rwx/g:adm:r-x/" site.yaml
apply site.yaml; log 'left the' | sort
