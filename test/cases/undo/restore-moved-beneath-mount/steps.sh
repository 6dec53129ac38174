# Restore writes nothing where the path now leads beneath a mount that is not there.
mkdir -p /srv/app /srv/data
echo v1 >/srv/app/conf
catalog one.yaml <<<'- {type: file, title: /srv/app/conf, parameters: {content: v2}}'
apply one.yaml
# The application has since moved to its own disk, which is not mounted now.
rm -r /srv/app
ln -s /srv/data/app /srv/app
echo 'tmpfs /srv/data tmpfs defaults 0 0' >/etc/fstab
$TOOL restore /srv/app/conf >/dev/null 2>&1
echo "restore: exit $?"
show /srv/data/app/conf
