# Root fetches what the owner cannot read, and runs nothing that the owner's config names.
useradd -m ada; release v1; chmod 700 /srv/origin
install -d -o ada -g ada /srv/app
working_copy 'ensure: latest, owner: ada, group: ada, safe_directory: true'; apply site.yaml
undo; ls -A /srv/app; $TOOL enable >/dev/null
apply site.yaml; git -C / config --system safe.directory
install -m 666 /dev/null /run/ran
printf '[filter "note"]\nsmudge = "id -un >>/run/ran; cat"\n' >>/srv/app/.git/config
echo '* filter=note' >/srv/app/.git/info/attributes
release v2; apply site.yaml; show /srv/app/version; sort -u /run/ran
apply site.yaml; find /srv/app ! -user ada ! -name attributes; find /srv/origin -user ada; find /var/tmp -name 'catalog-agent-git.*'
