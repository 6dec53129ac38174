# Files on a mount in the home fail the user for as long as they have the old uid.
useradd -m -u 4700 ada; mkdir /home/ada/nas; mount -t tmpfs nas /home/ada/nas; install -o ada /dev/null /home/ada/nas/data
catalog site.yaml <<<'- { type: user, title: ada, parameters: { uid: 4701 } }'
apply site.yaml; apply site.yaml; log
chown -hR --from=4700 4701 /home/ada/nas; apply site.yaml
