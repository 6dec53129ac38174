# A commit that was taken back is not good, and stays refused until a resource or a source changes.
git_site; guarded() { follow "$1" --rollback --check '! grep bad /srv/motd' "${@:2}"; }
motd_site one; commit_site; guarded good
motd_site bad; commit_site; guarded bad
echo '# comment' >>/srv/site/site.yaml; commit_site; guarded comment
guarded 'dry run' --noop; said 'a real run would be refused'
mv /srv/site /srv/away; echo drift >/srv/motd; guarded unreachable
mv /srv/away /srv/site; guarded 'back again'
motd_site two; commit_site; guarded fix
