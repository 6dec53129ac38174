# The filter's hash is OpenSSL's, is secret, differs between accounts, and stays the same.
catalog site.yaml <<'END'
- {type: user, title: "${{ name }}", for_each: {name: [ann, ben]}, parameters: {ensure: present, password: '${{ "correct-horse" | password_hash: name }}'}}
END
apply site.yaml
said '$6$'
apply site.yaml
for name in ann ben; do
  hash=$(grep "^$name:" /etc/shadow | cut -d: -f2)
  [[ $hash != "$(openssl passwd -6 -salt "${hash:3:16}" correct-horse)" ]] || echo "$hash"
done | sort -u | wc -l
