# A user or group that is declared absent fails while a directory service has it, unless only local files count.
userdb_user dora 7100
echo '{"groupName":"remote","gid":7200}' >/etc/userdb/remote.group; ln -s remote.group /etc/userdb/7200.group
catalog site.yaml <<'YAML'
- { type: user, title: [dora, nobody-here], parameters: { ensure: absent } }
- { type: group, title: remote, parameters: { ensure: absent } }
YAML
apply site.yaml; log ^Error
sed -i 's/absent/absent, forcelocal: true/' site.yaml; apply site.yaml
