roles: [nfs_client, web]
stage: test
web:
  port: 8443
  sites:
    blog: { names: [blog.example.test], max_upload: 64m }
