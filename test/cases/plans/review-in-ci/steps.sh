# The example's script for pull requests, without root: a host changes, one comes and one goes. Then one's data is broken.
# The counts include the instances of defines that have a relationship.
useradd -m ci; mkdir /run/app; cp -r "$(dirname "${TOOL##* }")" /run/app/dist; install "$(command -v node)" /run/app
stand_in agent <<<'exec /run/app/node /run/app/dist/agent.js "$@"'
mkdir /home/ci/site; cp -r ../../../../examples/fleet /home/ci/site; chown -R ci /home/ci; cd /home/ci/site || exit
as_ci() { runuser -u ci -- env HOME=/home/ci PATH="$PATH" "$@"; }
commit() { as_ci git add -A && as_ci git -c user.name=ci -c user.email=ci@example.test commit -qm "$1"; }
as_ci git init -qb main; commit base; as_ci git checkout -qb change
sed -i s/8443/8444/ fleet/data/hosts/web02.yaml
mv fleet/facts/{build01,db01}.yaml; sed -i s/build01/db01/ fleet/facts/db01.yaml; rm fleet/data/hosts/build01.yaml
commit change
as_ci fleet/review.sh main >"$LOG" 2>&1; echo "review: exit $?"
grep -E '^(## |This host|No diff|[0-9]+ added|[-+] +listen)' "$LOG"
echo 'roles: [wbe]' >fleet/data/hosts/web01.yaml
as_ci fleet/review.sh main >"$LOG" 2>&1; echo "review: exit $?"
grep -E '^(## |\*\*Its)' "$LOG"; said wbe
# Each side has its own facts and stand-ins. A fleet without hosts fails.
as_ci git checkout -qf main; as_ci git checkout -qb renamed; rm fleet/facts/web0?.yaml; commit fewer
sed -i s/RedHat/Debian/ fleet/facts/build01.yaml
secret=$(grep -om1 '^[a-z_]\+' fleet/data/stand-ins.yaml); grep -rlw "$secret" fleet | xargs sed -i "s/\b$secret\b/new_name/g"
as_ci fleet/review.sh renamed >"$LOG" 2>&1; echo "review: exit $?"
grep -E '^(## |No diff|\*\*(The|Its))' "$LOG"
rm -r fleet/facts
as_ci fleet/review.sh renamed >"$LOG" 2>&1; echo "review: exit $?"
grep -E '^\*\*(The|Its)' "$LOG"
