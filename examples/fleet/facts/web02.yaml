hostname: web02
fqdn: web02.example.test
os: { family: Debian }
