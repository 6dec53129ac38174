# A node whose puppet.conf names a branch that has been deleted follows its classifier back to production.
small_site
pinned
settings 'environment = trial'
served_catalog <<<'- { type: File, title: /srv/stage, parameters: { content: production } }'
IN=trial served_catalog <<<'- { type: File, title: /srv/stage, parameters: { content: trial } }'
echo trial >$SITE/classifier
pull
show /srv/stage
echo production >$SITE/classifier
rm -r "${SITE:?}/trial"
pull
said "no environment 'trial', and puts this node in 'production'"
show /srv/stage
pull

echo '== a name that never worked does not get the default catalog, however often it is tried'
sed -i s/trial/trail/ /etc/puppet/puppet.conf
pull --environment trail
pull
pull

echo '== but it gets any other that a classifier chooses, from a server that does not redirect too'
IN=staging served_catalog <<<'- { type: File, title: /srv/stage, parameters: { content: staging } }'
echo staging >$SITE/classifier
touch $SITE/no-redirect
pull
show /srv/stage
