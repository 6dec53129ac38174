# A job that gets a new user stays with the old one too if a copy of the catalog was applied, and the run says so.
useradd ada; useradd con
echo '- { type: cron, title: k, parameters: { command: /bin/echo, hour: 2, user: con } }' | catalog site.yaml
cp site.yaml try.yaml; apply site.yaml; apply try.yaml
sed -i 's/con /ada /; s/echo/true/' site.yaml; apply site.yaml; log '^Warning'
grep -lr /bin/ /var/spool/cron/crontabs | sort
