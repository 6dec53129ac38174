hostname: web01
fqdn: web01.example.test
os: { family: Debian }
