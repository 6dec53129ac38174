small_site
pinned
served_catalog <<<'- { type: File, title: /srv/where, parameters: { content: production } }'
IN=staging served_catalog <<<'- { type: File, title: /srv/where, parameters: { content: staging } }'
IN=staging served pluginfacts/stage.txt <<<stage=yes
pull

echo '== a misspelt one does not get the default catalog'
rm /srv/where
pull --environment stagin
said "no environment 'stagin'"
reported
settings 'environment = stagin'
pull
ls /srv

echo '== but a classifier may still choose, and the next run starts there'
echo staging >$SITE/classifier
pull
show /srv/where
jq -r .values.stage $SITE/facts.json
: >/run/requests
pull
requests | grep -c catalog/
reported

echo '== strict'
pull --environment production --set strict_environment_mode=true
said strict_environment_mode

echo "== another environment's cached catalog is not applied"
faults '/catalog/ * status 500'
pull --environment production
said "it is for 'staging'"
echo "== but the classifier's is, whatever that run left behind"
faults '/(catalog|node)/ * status 500'
pull
reported
faults

echo '== the remembered one has been deleted'
sed -i /environment/d /etc/puppet/puppet.conf
pull
rm -r $SITE/{classifier,staging}
pull
show /srv/where
