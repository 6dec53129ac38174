# An encrypted data file is read with the host's identity, and its values are secret. CI does without the identity.
mkdir -p /etc/catalog-agent old new
age-keygen -o /etc/catalog-agent/identity 2>/dev/null
seal() { age -r "$(age-keygen -y /etc/catalog-agent/identity)" "$@"; }
echo 'db: {password: correct-horse, pin: 731946, tokens: [battery-staple]}' | seal -a >old/secrets.yaml.age
cat >old/site.yaml <<'END'
data: [no-such-host.yaml.age, secrets.yaml.age]
variables: { db: { name: shop } }
resources:
  - type: file
    title: /srv/${{ db.name }}.env
    when: { db: { pin: 731946 } }
    parameters: { content: "${{ db.password }} ${{ db.pin }} ${{ db.tokens | join }}\n" }
END
apply old/site.yaml --show-diff
said correct-horse
show /srv/shop.env
$TOOL compile old/site.yaml --explain db | grep ' = '

cp old/site.yaml new/
echo '{"db": {"password": correct-horse}}' | seal >broken.json.age
apply new/site.yaml --vars broken.json.age
said broken.json.age:1
said correct
echo 'db: {password: other}' | seal >new/secrets.yaml.age
rm /etc/catalog-agent/identity
echo 'db: {name: shop, password: a, pin: 1, tokens: []}' >stand-ins.yaml
apply new/site.yaml --vars stand-ins.yaml
said 'secrets.yaml.age: it is encrypted, and there is no identity'
$TOOL diff old/site.yaml new/site.yaml --vars stand-ins.yaml 2>/dev/null
echo 'db: {password: other}' >new/secrets.yaml.age
$TOOL validate new/site.yaml --vars stand-ins.yaml >"$LOG" 2>&1
said 'not encrypted with age'
