# Each action leaves what the module's calls of setfacl would, mask included.
for side in ours theirs; do
  mkdir -p /srv/$side/{set,exact,unset,purge}
  setfacl -m u:daemon:rwx,g::rwx,m::r-x,d:u:daemon:r-x /srv/$side/{exact,unset,purge}
done
catalog site.yaml <<'END'
- { type: posix_acl, title: /srv/ours/set, parameters: { permission: ['user:bin:rwx', 'default:user:bin:rwx'] } }
- { type: posix_acl, title: /srv/ours/exact, parameters: { action: exact, permission: ['user:bin:r'] } }
- { type: posix_acl, title: /srv/ours/unset, parameters: { action: unset, permission: ['user:1:', 'user:gone:'] } }
- { type: posix_acl, title: /srv/ours/purge, parameters: { action: purge } }
- { type: posix_acl, title: /srv/missing, parameters: { action: purge, ignore_missing: quiet } }
END
apply site.yaml; apply site.yaml
cd /srv/theirs || exit
setfacl -n -m u:bin:rwx,d:u:bin:rwx set
setfacl -n -k -x u:daemon -m u:bin:r exact
setfacl -n -x u:daemon unset
setfacl -b purge
diff <(getfacl ./*) <(cd ../ours && getfacl ./*) && echo same
