# What review.sh gives in place of the secrets, which a pull request must not be able to read.
api_token: stand-in-for-the-token
tls_key: stand-in-for-the-key
