# A rollback puts back a package that another pushed out, though a third needs one of the two throughout.
for name in first second; do deb $name 1.0 'Provides: a-mailer' 'Conflicts: a-mailer'; done; deb user 1.0 'Depends: a-mailer'; publish
dpkg -i /srv/repo/{first,user}_1.0.deb >/dev/null
catalog site.yaml <<<'- { type: package, title: second }'
apply site.yaml --rollback --check /bin/false; said 'has been taken back.'
installed first second user
