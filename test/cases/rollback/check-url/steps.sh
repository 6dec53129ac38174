# A URL passes with a status below 400. This host's own is not asked through a proxy, and a password is not shown.
node -e 'require("http").createServer((request, response) => { response.statusCode = Number(request.url.slice(1)); response.end(); })
  .listen(8080, "127.0.0.1", () => require("fs").writeFileSync("/run/up", ""))' &
await test -e /run/up
catalog site.yaml <<'END'
- { type: check, title: ok, parameters: { url: "http://127.0.0.1:8080/204" } }
- { type: check, title: moved, parameters: { url: "http://127.0.0.1:8080/301" } }
- { type: check, title: broken, parameters: { url: "http://ada:hunter2-pass@127.0.0.1:8080/502" } }
- { type: check, title: down, parameters: { url: "http://127.0.0.1:8081/" } }
END
http_proxy=http://127.0.0.1:8082 no_proxy='' NO_PROXY='' apply site.yaml; log ''
