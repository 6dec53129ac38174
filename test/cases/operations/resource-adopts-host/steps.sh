# What `agent resource` prints of a hand-built host can be included, as JSON or YAML, and changes nothing.
useradd -m -u 2500 -G adm -c 'Ada "${{ x }}" Løvelace, {% y %}' -e 2099-01-02 ada
useradd -o -u 2500 -g ada -M -c no -s '' twin; groupadd -o -g "$(id -g ada)" null
put ada /home/ada/.ssh/authorized_keys <<END
no-pty,command="echo \"\${{ a }}\", b" ssh-ed25519 $A laptop
ssh-ed25519 $B laptop
ssh-ed25519 $C
ssh-rsa $R \$\${{ né }}: #1
END
crontab -u ada - <<'END'
MAILTO=ops
05 3 * * mon-fri /bin/echo '${{ x }}' "$(date +\%F)" # été
@reboot /bin/true
# Puppet Name: 0640
*/5 1,2 * jan 7 cat%input
0 0 * * * echo $(date +%F)
END
printf '%s\n' '10.0.0.1 db db.example # ${{ main }}' '10.0.0.2 true' >>/etc/hosts
printf '%s\n' 'ops: ada, "|/bin/cat -u", a@example.com' 'list: :include:/etc/list' >/etc/aliases
echo "db,10.0.0.1 ssh-ed25519 $D a comment" >/etc/ssh/ssh_known_hosts
printf '%s\n' 'tmpfs /srv/my\040disk tmpfs mode=0750,size=1m' '/srv/swap none swap sw 0 0' >/etc/fstab
mkdir -p '/srv/my disk' /etc/yum.repos.d; mount '/srv/my disk'
printf '%s\n' '[app]' 'name=App ${{ x }}' 'baseurl=https://example.com/$releasever' 'enabled=1' >/etc/yum.repos.d/app.repo
printf ' $${{ a }} {%% b %%}\r\n\té\n\n\n' >/srv/text; chmod 0664 /srv/text; printf '\xff\0' >'/srv/${{ b }}'
printf 'last\n\n' >/srv/last
for format in json yaml; do
  $TOOL resource user,group,ssh_authorized_key,cron,host,mailalias,sshkey,mount,yumrepo --format $format 2>&1 >host.$format
  $TOOL resource file /srv/text '/srv/${{ b }}' /srv/last --format $format >files.$format
  echo "include: [host.$format, files.$format]" >site.yaml
  apply site.yaml; log
done
jq -r '.resources[] | select(.type == "Cron") | .title' host.json
types() { echo "$*: $($TOOL resource "$@" 2>/dev/null | jq -r '[.resources[].type] | unique | join(" ")')"; }
types user group; types user, group host; types package cron; types service cron; types file user
useradd group; types user group
